/* The parts of de_tabu. `make bench-ablation` builds without each in turn, to show what it adds. */
#ifndef REHEAT_SEARCH_PARTS_H
#define REHEAT_SEARCH_PARTS_H

typedef enum RhPart {
    RH_PART_SWAP = 1 << 0,
    RH_PART_EXCHANGE_STRETCH = 1 << 1,
    RH_PART_EXCHANGE_TAIL = 1 << 2,
    RH_PART_BUNCH = 1 << 3,
    RH_PART_START_TIMES = 1 << 4,
    RH_PART_FIRST_BILLET = 1 << 5,
    RH_PART_LAST_BILLET = 1 << 6,
    RH_PART_PATTERNS = 1 << 7,
    RH_PART_MUTATION = 1 << 8,
    RH_PART_CROSSOVER = 1 << 9
} RhPart;

#ifndef REHEAT_WITHOUT
#define REHEAT_WITHOUT 0
#endif

static inline int rh_uses(RhPart part)
{
    return ((REHEAT_WITHOUT)&part) == 0;
}

#endif
