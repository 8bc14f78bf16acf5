add_library(ldpm_material STATIC confinement_shear.cpp)
