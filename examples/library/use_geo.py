"""mochi build --library geo.mochi -o libgeo.so && python3 use_geo.py"""

from ctypes import CDLL, Structure, c_char_p, c_double, c_uint32, c_uint64, c_void_p


class Point(Structure):
    _fields_ = (("x", c_double), ("y", c_double))


class Shape(Structure):
    _fields_ = (("tag", c_uint32), ("u", c_double * 2))


geo = CDLL("./libgeo.so")
Text, Table = c_uint64, c_void_p
for name, result, parameters in (
    ("geo_error_message", c_char_p, ()),
    ("geo_area", c_double, (Shape,)),
    ("geo_distances", Table, (Point,)),
    ("geo_Shape__Box", Shape, (c_double, c_double)),
    ("geo_Shape__Circle", Shape, (c_double,)),
    ("mochi_str__new", Text, (c_char_p,)),
    ("mochi_str__release", None, (Text,)),
    ("mochi_map__str_f64__get", c_double, (Table, Text)),
    ("mochi_map__str_f64__release", None, (Table,)),
):
    getattr(geo, name).restype = result
    getattr(geo, name).argtypes = parameters

print("area", geo.geo_area(geo.geo_Shape__Box(2, 3)))
geo.geo_area(geo.geo_Shape__Circle(-1))
if geo.geo_error_code():
    print("error:", geo.geo_error_message().decode())

town = geo.mochi_str__new("Kraków".encode())
table = geo.geo_distances(Point(0, 0))
print("Kraków", geo.mochi_map__str_f64__get(table, town))
geo.mochi_map__str_f64__release(table)
geo.mochi_str__release(town)
