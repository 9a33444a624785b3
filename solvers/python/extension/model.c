/* An odelet_model in a capsule. */
#include "binding.h"

#define CAPSULE "odelet.model"

const odelet_model *model_in(PyObject *capsule)
{
    return PyCapsule_GetPointer(capsule, CAPSULE);
}

static void free_model(PyObject *capsule)
{
    odelet_model_free(PyCapsule_GetPointer(capsule, CAPSULE));
}

/* From (kind, name, text), the last two as bytes. */
static bool read_text(PyObject *tuple, odelet_text *text)
{
    int kind = 0;
    Py_ssize_t length = 0;
    const bool is_read = PyArg_ParseTuple(tuple, "iyy#", &kind, &text->name, &text->text, &length);
    text->kind = (odelet_text_kind)kind;
    text->length = (size_t)length;
    return is_read;
}

static PyObject *read_model(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *first = NULL, *second = NULL;
    int may_open_files = 0;
    odelet_text texts[2];
    if (!PyArg_ParseTuple(arguments, "pO!|O!", &may_open_files, &PyTuple_Type, &first,
                          &PyTuple_Type, &second) ||
        !read_text(first, &texts[0]) || (second && !read_text(second, &texts[1]))) {
        return NULL;
    }
    char message[MESSAGE_ROOM];
    odelet_model *model = NULL;
    PyThreadState *const asleep = PyEval_SaveThread();
    const odelet_status status =
        odelet_model_read(second ? 2 : 1, texts, may_open_files, &model, message, sizeof message);
    PyEval_RestoreThread(asleep);
    if (status != ODELET_OK) {
        return refusal(status, message);
    }
    PyObject *const capsule = PyCapsule_New(model, CAPSULE, free_model);
    if (!capsule) {
        odelet_model_free(model);
        return NULL;
    }
    return Py_BuildValue("NN", capsule, text_of(message));
}

static PyObject *model_names(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *capsule = NULL;
    int kind = 0;
    const odelet_model *const model =
        PyArg_ParseTuple(arguments, "Oi", &capsule, &kind) ? model_in(capsule) : NULL;
    const size_t count = odelet_model_count(model, (odelet_name_kind)kind);
    PyObject *names = model ? PyTuple_New((Py_ssize_t)count) : NULL;
    for (size_t k = 0; k < count && names; k++) {
        PyObject *const name = text_of(odelet_model_name(model, (odelet_name_kind)kind, k));
        if (name) {
            PyTuple_SET_ITEM(names, (Py_ssize_t)k, name);
        } else {
            Py_CLEAR(names);
        }
    }
    return names;
}

PyMethodDef model_functions[] = {{"read_model", read_model, METH_VARARGS, NULL},
                                 {"model_names", model_names, METH_VARARGS, NULL},
                                 {NULL, NULL, 0, NULL}};
