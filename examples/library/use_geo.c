// mochi build --library geo.mochi -o libgeo.a && cc use_geo.c libgeo.a -lm -o use_geo
#include <stdio.h>

#include "geo.h"

static bool lies_south_of(void *limit, geo_Town town) { return town.at.y < *(const double *)limit; }

int main(void) {
    if (geo_start()) return 1;
    printf("area %.1f\n", geo_area(geo_Shape__Box(2, 3)));
    geo_area(geo_Shape__Circle(-1));
    if (geo_error_code()) printf("error: %s\n", geo_error_message());

    geo_Point origin = {0, 0};
    double limit = 10;
    geo_closure__bool_geo_Town test = geo_closure__bool_geo_Town__new(lies_south_of, &limit, NULL);
    mochi_list__geo_Town towns = geo_nearest(origin, test);
    for (int64_t i = 0; i < towns->len; i++) {
        const geo_Town *town = &towns->data[i];
        printf("%.*s %.1f\n", (int)mochi_str__size(town->name), mochi_str__bytes(&town->name),
               geo_Point__distance(town->at, origin));
    }
    mochi_list__geo_Town__release(towns);
    geo_closure__bool_geo_Town__release(test);
    return geo_stop();
}
