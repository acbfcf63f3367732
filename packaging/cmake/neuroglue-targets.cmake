# Defines neuroglue::shared and neuroglue::static, and neuroglue::neuroglue as the one that `kind`
# names. Further arguments go to add_library.
function(neuroglue_import headers libraries major kind)
  add_library(neuroglue::shared SHARED IMPORTED ${ARGN})
  set_target_properties(neuroglue::shared PROPERTIES
    IMPORTED_LOCATION "${libraries}/libneuroglue.so.${major}"
    IMPORTED_SONAME "libneuroglue.so.${major}"
    INTERFACE_INCLUDE_DIRECTORIES "${headers}")

  add_library(neuroglue::static STATIC IMPORTED ${ARGN})
  set_target_properties(neuroglue::static PROPERTIES
    IMPORTED_LOCATION "${libraries}/libneuroglue.a"
    INTERFACE_LINK_LIBRARIES "pthread;dl;m"
    INTERFACE_INCLUDE_DIRECTORIES "${headers}")

  add_library(neuroglue::neuroglue INTERFACE IMPORTED ${ARGN})
  set_target_properties(neuroglue::neuroglue PROPERTIES INTERFACE_LINK_LIBRARIES neuroglue::${kind})
endfunction()
