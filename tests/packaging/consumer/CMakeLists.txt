cmake_minimum_required(VERSION 3.13)
project(consumer C CXX)
find_package(odelet 1.0 REQUIRED)

configure_file(consumer.c consumer.cpp COPYONLY)
add_executable(from_c consumer.c)
add_executable(from_cpp ${CMAKE_BINARY_DIR}/consumer.cpp)
target_link_libraries(from_c odelet::${ODELET_TARGET})
target_link_libraries(from_cpp odelet::${ODELET_TARGET})
