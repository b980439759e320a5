# Makes a fault in a parser end the program rather than hand it over. See docs/security.md.
include(CheckCCompilerFlag)

add_compile_options(-fPIE -fstack-protector-strong)
add_link_options("$<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:-pie>"
                 LINKER:-z,relro,-z,now,-z,noexecstack)

# Each processor has its own way to guard indirect branches, and some have none.
foreach(flag -fstack-clash-protection -fcf-protection -mbranch-protection=standard)
  string(MAKE_C_IDENTIFIER HAS${flag} supported)
  check_c_compiler_flag(${flag} ${supported})
  if(${supported})
    add_compile_options(${flag})
  endif()
endforeach()

# It needs the optimiser, and would hide the calls that it replaces from AddressSanitizer.
if(NOT GMPLS_SANITIZE)
  add_compile_options(
    "$<$<CONFIG:Release,RelWithDebInfo,MinSizeRel>:-U_FORTIFY_SOURCE;-D_FORTIFY_SOURCE=3>")
endif()
