# Builds the C library with Cargo, and installs it with its headers, a CMake package and a pkg-config file.
cmake_minimum_required(VERSION 3.24)

file(STRINGS c/Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(rootfactor VERSION ${version} LANGUAGES C)

option(ROOTFACTOR_JAVA "Also build rootfactor.jar and its native library" OFF)
set(ROOTFACTOR_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
find_program(CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)

# Before 1.0, each minor version may change the interface.
set(interface_version ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
set(shared_name librootfactor${CMAKE_SHARED_LIBRARY_SUFFIX})
if(APPLE)
  set(versioned_name librootfactor.${interface_version}.dylib)
  set(name_flag -Wl,-install_name,@rpath/${versioned_name})
elseif(UNIX)
  set(versioned_name ${shared_name}.${interface_version})
  set(name_flag -Wl,-soname,${versioned_name})
else()
  message(FATAL_ERROR "This installer is for Unix. Elsewhere, run `cargo build --release -p rootfactor-c`.")
endif()

if(CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(profile dev)
  set(built "${ROOTFACTOR_TARGET_DIR}/debug")
else()
  set(profile release)
  set(built "${ROOTFACTOR_TARGET_DIR}/release")
endif()

add_custom_target(library ALL
  COMMAND "${CARGO}" rustc --locked --profile ${profile} --target-dir "${ROOTFACTOR_TARGET_DIR}"
          -- -C link-arg=${name_flag}
  BYPRODUCTS "${built}/librootfactor.a" "${built}/${shared_name}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/c"
  USES_TERMINAL VERBATIM)

configure_package_config_file(c/package/rootfactor-config.cmake.in rootfactor-config.cmake
  INSTALL_DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/rootfactor
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(rootfactor-config-version.cmake COMPATIBILITY SameMinorVersion)
file(RELATIVE_PATH lib_to_include "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(c/package/rootfactor.pc.in rootfactor.pc @ONLY)
file(CREATE_LINK ${versioned_name} "${PROJECT_BINARY_DIR}/${shared_name}" SYMBOLIC)

install(DIRECTORY c/include/ TYPE INCLUDE)
install(PROGRAMS "${built}/${shared_name}" TYPE LIB RENAME ${versioned_name})
install(FILES "${built}/librootfactor.a" "${PROJECT_BINARY_DIR}/${shared_name}" TYPE LIB)
install(FILES "${PROJECT_BINARY_DIR}/rootfactor.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES "${PROJECT_BINARY_DIR}/rootfactor-config.cmake" "${PROJECT_BINARY_DIR}/rootfactor-config-version.cmake"
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/rootfactor)

if(ROOTFACTOR_JAVA)
  find_package(Java 17 REQUIRED COMPONENTS Development)
  # The JNI headers must be those of this compiler.
  get_filename_component(JAVA_HOME "${Java_JAVAC_EXECUTABLE}" REALPATH)
  get_filename_component(JAVA_HOME "${JAVA_HOME}/../.." ABSOLUTE)
  find_package(JNI REQUIRED COMPONENTS JVM)
  find_package(Threads REQUIRED)
  include(UseJava)
  set(CMAKE_JAVA_COMPILE_FLAGS --release 17 -encoding UTF-8 -Xlint:all)
  file(GLOB classes CONFIGURE_DEPENDS java/rootfactor/*.java)
  add_jar(jar ${classes} OUTPUT_NAME rootfactor GENERATE_NATIVE_HEADERS java_header)
  install_jar(jar DESTINATION ${CMAKE_INSTALL_DATADIR}/java)

  # The C library is linked in, so Java has one file to find.
  add_library(rootfactor_jni SHARED java/native/jobs.c java/native/released.c java/native/results.c java/native/values.c)
  set_target_properties(rootfactor_jni PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden)
  add_dependencies(rootfactor_jni library)
  target_include_directories(rootfactor_jni PRIVATE c/include ${JNI_INCLUDE_DIRS})
  target_link_libraries(rootfactor_jni PRIVATE java_header "${built}/librootfactor.a" Threads::Threads ${CMAKE_DL_LIBS} m)
  install(TARGETS rootfactor_jni)
endif()
