# Defines neuroglue::shared and neuroglue::static, and neuroglue::neuroglue as the one that `kind`
# names. Further arguments go to add_library.
function(neuroglue_import headers libraries version kind)
  string(REGEX MATCH "^[0-9]+" major "${version}")
  add_library(neuroglue::shared SHARED IMPORTED ${ARGN})
  # A project that installs or bundles it copies this file, so it must not be the link.
  set_target_properties(neuroglue::shared PROPERTIES
    IMPORTED_LOCATION "${libraries}/libneuroglue.so.${version}"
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
