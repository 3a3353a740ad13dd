// mochi build --library geo.mochi -o libgeo.a && c++ use_geo.cpp libgeo.a -o use_geo
#include <iostream>
#include <stdexcept>
#include <string>

#include "geo.h"

template <typename T> static T checked(T result) {
    if (geo_error_code() != 0) throw std::runtime_error(geo_error_message());
    return result;
}

int main() {
    std::cout << "area " << geo_area(geo_Shape__Box(2, 3)) << '\n';
    try {
        checked(geo_area(geo_Shape__Circle(-1)));
    } catch (const std::runtime_error &error) {
        std::cout << "error: " << error.what() << '\n';
    }

    const std::string town = "Kraków";
    const mochi_str name = mochi_str__from_bytes(town.data(), town.size());
    const mochi_map__str_f64 table = geo_distances({0, 0});
    double distance = 0;
    if (mochi_map__str_f64__try_get(table, name, &distance)) std::cout << town << ' ' << distance << '\n';
    mochi_map__str_f64__release(table);
    mochi_str__release(name);
}
