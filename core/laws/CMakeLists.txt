add_library(ldpm_laws STATIC concrete.cpp confinement_shear.cpp rock.cpp)
target_link_libraries(ldpm_laws PUBLIC ldpm_material ldpm_solver)
