add_library(ldpm_material STATIC confinement_shear.cpp damage_law.cpp)
