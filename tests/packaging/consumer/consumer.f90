! Each kind of argument: callbacks, arrays, handles, absent pointers, scalars and strings.
module spring
  use odelet
  implicit none
contains
  integer(c_int) function f(x, y, dydx, data) bind(c)
    real(c_double), value :: x
    real(c_double), intent(in) :: y(*)
    real(c_double) :: dydx(*)
    type(c_ptr), value :: data
    real(c_double), pointer :: w
    call c_f_pointer(data, w)
    dydx(1:2) = [y(2), -w**2 * y(1)]
    f = 0
  end function

  integer(c_int) function f_batch(x, y, dydx, data) bind(c)
    real(c_double), intent(in) :: x(ODELET_BATCH), y(ODELET_BATCH, *)
    real(c_double) :: dydx(ODELET_BATCH, *)
    type(c_ptr), value :: data
    dydx(:, 1) = y(:, 2)
    dydx(:, 2) = -y(:, 1)
    f_batch = 0
  end function

  real(c_double) function height(x, y, data) bind(c)
    real(c_double), value :: x
    real(c_double), intent(in) :: y(*)
    type(c_ptr), value :: data
    height = y(1)
  end function

  real(c_double) function root(x, data) bind(c)
    real(c_double), value :: x
    type(c_ptr), value :: data
    root = sqrt(x)
  end function
end module

program consumer
  use spring
  implicit none
  real(c_double), parameter :: start(2) = [1, 0]
  real(c_double), target :: w(1) = 3
  real(c_double) :: y(2), dydw(2), area
  type(c_ptr) :: s, solution

  s = odelet_new(2_c_size_t, f, c_loc(w))
  if (odelet_set_parameters(s, 1_c_size_t, w) /= ODELET_OK) error stop 'parameters'
  if (odelet_solve(s, 0d0, start, 2d0, y, solution) /= ODELET_OK) error stop 'solve'
  if (odelet_sensitivities(s, dydw) /= ODELET_OK) error stop 'sensitivities'
  call expect(dydw(1), -2 * sin(6d0))
  if (odelet_eval(solution, 1d0, dydx=y) /= ODELET_OK) error stop 'eval'
  call expect(y(1), -3 * sin(3d0))
  if (odelet_set_tolerance(s, -1d0, 0d0) /= ODELET_BAD_ARGUMENT) error stop 'tolerance'
  if (index(odelet_string(odelet_message(s)), 'rtol') == 0) error stop 'message'
  call odelet_solution_free(solution)
  call odelet_free(s)

  s = odelet_new_batch(2_c_size_t, f_batch, c_null_ptr)
  if (odelet_add_event(s, height, ODELET_FALLING) /= ODELET_OK) error stop 'event'
  if (odelet_solve(s, 0d0, start, 9d0, y) /= ODELET_STOPPED) error stop 'stop'
  call expect(odelet_x(s), acos(0d0))
  call odelet_free(s)

  if (odelet_integrate(root, c_null_ptr, 0d0, 1d0, 1d-9, 0d0, area) /= ODELET_OK) error stop 'area'
  call expect(area, 2 / 3d0)
contains
  subroutine expect(found, exact)
    real(c_double), intent(in) :: found, exact
    if (.not. abs(found - exact) < 1d-7) error stop 'a result is wrong'
  end subroutine
end program
