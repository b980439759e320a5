# Builds the example against an installed libgmpls.
cmake_minimum_required(VERSION 3.18)
project(embed LANGUAGES C)

find_package(gmpls 0.1 REQUIRED)
add_executable(embed embed.c)
target_link_libraries(embed PRIVATE gmpls::gmpls)
