add_library(ldpm_laws STATIC concrete.cpp rock.cpp)
target_link_libraries(ldpm_laws PUBLIC ldpm_solver)
