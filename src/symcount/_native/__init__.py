"""The C++ kernels, one module for each folder of src/native."""
