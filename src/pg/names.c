#include "pg/names.h"

#include <stdlib.h>
#include <string.h>

typedef struct Entry {
    const char *id;
    int place;
} Entry;

struct RhBilletIndex {
    size_t count;
    Entry *entries; /* in byte order of their ids */
};

int rh_furnace_index(const RhPlan *plan, const char *furnace_id)
{
    for (int k = 0; k < plan->furnace_count; k++)
        if (strcmp(plan->furnaces[k].id, furnace_id) == 0)
            return k;
    return RH_NO_FURNACE;
}

static int compare_entries(const void *a, const void *b)
{
    return strcmp(((const Entry *)a)->id, ((const Entry *)b)->id);
}

RhBilletIndex *rh_index_billets(const RhHost *host, const RhPlan *plan)
{
    RhBilletIndex *index = RH_NEW(host, RhBilletIndex, 1);

    index->count = (size_t)plan->billet_count;
    index->entries = RH_NEW(host, Entry, index->count);
    for (int i = 0; i < plan->billet_count; i++)
        index->entries[i] = (Entry){plan->billets[i].id, i};
    qsort(index->entries, index->count, sizeof(Entry), compare_entries);
    return index;
}

int rh_billet_index(const RhBilletIndex *index, const char *billet_id)
{
    Entry key = {.id = billet_id};
    const Entry *found =
        bsearch(&key, index->entries, index->count, sizeof(Entry), compare_entries);

    return found ? found->place : -1;
}
