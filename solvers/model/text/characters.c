#include "characters.h"

typedef struct character_range {
    uint32_t first, last;
} character_range;

#define IS_AMONG(character, ranges) is_among(character, ranges, sizeof(ranges) / sizeof *(ranges))

static bool is_among(uint32_t character, const character_range *ranges, size_t count)
{
    for (size_t i = 0; i < count && character >= ranges[i].first; i++) {
        if (character <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

uint32_t odl_plain_character(uint32_t character)
{
    /* Tab, form feed, the end-of-file mark of DOS, and spaces of every width. */
    static const character_range spaces[] = {{'\t', '\t'},     {'\v', '\f'},     {0x1A, 0x1A},
                                             {0xA0, 0xA0},     {0x2000, 0x200B}, {0x202F, 0x202F},
                                             {0x205F, 0x2060}, {0x3000, 0x3000}};
    static const character_range minuses[] = {{0x2010, 0x2014}, {0x2212, 0x2212}};
    static const character_range products[] = {{0xB7, 0xB7},     {0xD7, 0xD7},
                                               {0x2022, 0x2022}, {0x2217, 0x2217},
                                               {0x2219, 0x2219}, {0x22C5, 0x22C5}};
    static const character_range quotients[] = {{0xF7, 0xF7}, {0x2044, 0x2044}, {0x2215, 0x2215}};
    static const character_range primes[] = {
        {0xB4, 0xB4}, {0x2B9, 0x2B9}, {0x2BC, 0x2BC}, {0x2018, 0x2019}, {0x2032, 0x2032}};
    static const character_range double_primes[] = {{0x201D, 0x201D}, {0x2033, 0x2033}};
    static const character_range full_width_ascii[] = {{0xFF01, 0xFF5E}};

    if (character >= ' ' && character <= '~') {
        return character;
    }
    if (IS_AMONG(character, spaces)) {
        return ' ';
    }
    if (IS_AMONG(character, minuses)) {
        return '-';
    }
    if (IS_AMONG(character, products)) {
        return '*';
    }
    if (IS_AMONG(character, quotients)) {
        return '/';
    }
    if (IS_AMONG(character, primes)) {
        return '\'';
    }
    if (IS_AMONG(character, double_primes)) {
        return '"';
    }
    if (IS_AMONG(character, full_width_ascii)) {
        return character - full_width_ascii[0].first + '!';
    }
    return character;
}

char odl_superscript_character(uint32_t character)
{
    static const uint32_t raised[] = {0x2070, 0xB9,   0xB2,   0xB3,   0x2074, 0x2075,
                                      0x2076, 0x2077, 0x2078, 0x2079, 0x207B};
    for (size_t i = 0; i < sizeof raised / sizeof *raised; i++) {
        if (character == raised[i]) {
            return "0123456789-"[i];
        }
    }
    return '\0';
}

bool odl_is_letter(uint32_t character)
{
    /* Whole blocks of scripts, accents, subscripts and letter-like symbols. */
    static const character_range letters[] = {
        {'A', 'Z'},       {'_', '_'},       {'a', 'z'},         {0xAA, 0xAA},      {0xB5, 0xB5},
        {0xBA, 0xBA},     {0xC0, 0xD6},     {0xD8, 0xF6},       {0xF8, 0x2C1},     {0x300, 0x1FFF},
        {0x2080, 0x2089}, {0x2090, 0x209C}, {0x2100, 0x214F},   {0x2C00, 0x2DFF},  {0x3005, 0x3007},
        {0x3040, 0xD7FF}, {0xF900, 0xFDFF}, {0x10000, 0x1EFFF}, {0x20000, 0x3FFFF}};
    return IS_AMONG(character, letters);
}

bool odl_is_printable(uint32_t character)
{
    static const character_range unsafe[] = {
        {0, 0x1F}, {0x7F, 0x9F}, {0x200B, 0x200F}, {0x202A, 0x202E}, {0x2060, 0x2069}};
    return !IS_AMONG(character, unsafe);
}

size_t odl_character_width(uint32_t character)
{
    static const character_range combining[] = {{0x300, 0x36F}, {0x20D0, 0x20FF}, {0x3099, 0x309A}};
    static const character_range wide[] = {{0x1100, 0x115F},  {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3},
                                           {0xF900, 0xFAFF},  {0xFF01, 0xFF60}, {0x1F300, 0x1FAFF},
                                           {0x20000, 0x3FFFF}};
    if (IS_AMONG(character, combining)) {
        return 0;
    }
    return IS_AMONG(character, wide) ? 2 : 1;
}
