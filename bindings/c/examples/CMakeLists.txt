# A project that uses an installed rootfactor.
cmake_minimum_required(VERSION 3.18)
project(rootfactor-examples C CXX)

find_package(rootfactor 0.1 REQUIRED)

add_executable(example-c example.c)
target_link_libraries(example-c rootfactor::shared)

add_executable(example-cpp example.cpp)
target_compile_features(example-cpp PRIVATE cxx_std_17)
target_link_libraries(example-cpp rootfactor::static)

add_executable(tour-c tour.c)
target_link_libraries(tour-c rootfactor::shared)

add_executable(tour-cpp tour.cpp)
target_compile_features(tour-cpp PRIVATE cxx_std_17)
target_link_libraries(tour-cpp rootfactor::shared)
