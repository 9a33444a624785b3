#include "decode.h"

#include <stdbool.h>
#include <string.h>

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATES_END = 0xE000,
    SUPPLEMENTARY_PLANES = 0x10000,
    LAST_CHARACTER = 0x10FFFF,
    BYTE_ORDER_MARK = 0xFEFF
};

typedef enum encoding { UTF8, WINDOWS_1252, UTF16_LE, UTF16_BE, UTF32_LE, UTF32_BE } encoding;

/* The first character that needs 1, 2, 3 and 4 bytes of UTF-8. */
static const uint32_t first_of_length[] = {0, 0x80, 0x800, SUPPLEMENTARY_PLANES};

static bool is_character(uint32_t code)
{
    return code <= LAST_CHARACTER && (code < HIGH_SURROGATES || code >= SURROGATES_END);
}

size_t odl_read_utf8(const char *bytes, size_t size, uint32_t *character)
{
    const uint32_t lead = (unsigned char)bytes[0];
    *character = lead;
    if (lead < 0x80) {
        return 1;
    }
    size_t length = 0;
    while (lead & (0x80U >> length)) {
        length++;
    }
    if (length < 2 || length > 4 || length > size) {
        return 0;
    }
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        const uint32_t next = (unsigned char)bytes[i];
        if ((next & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (next & 0x3F);
    }
    *character = code;
    return code >= first_of_length[length - 1] && is_character(code) ? length : 0;
}

static void append_utf8(pool *memory, byte_list *text, uint32_t character)
{
    static const uint32_t lead_bits[] = {0, 0xC0, 0xE0, 0xF0};
    size_t length = 1;
    while (length < 4 && character >= first_of_length[length]) {
        length++;
    }
    char bytes[4];
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (char)(0x80 | (character & 0x3F));
        character >>= 6;
    }
    bytes[0] = (char)(lead_bits[length - 1] | character);
    odl_append_bytes(memory, text, bytes, length);
}

/* A comment that was pasted from elsewhere does not outvote the UTF-8 of the other lines. */
static bool is_utf8(const char *bytes, size_t size)
{
    bool in_comment = false;
    bool has_stray_byte = false;
    bool has_sequence = false;
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        const size_t length = odl_read_utf8(bytes + at, size - at, &character);
        if (length == 0 && !in_comment) {
            return false;
        }
        has_stray_byte |= length == 0;
        has_sequence |= length > 1 && !in_comment;
        in_comment = bytes[at] == '#' || (in_comment && bytes[at] != '\n' && bytes[at] != '\r');
        at += length > 0 ? length : 1;
    }
    return has_sequence || !has_stray_byte;
}

/* Unmarked UTF-16 and UTF-32 give themselves away: a model is mostly ASCII, so the high bytes of
 * most units are zero. A stray NUL in other text stays under the threshold of one in eight. */
static encoding guess_encoding(const char *bytes, size_t size)
{
    size_t zeros[4] = {0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 4] += bytes[i] == '\0';
    }
    const size_t even = zeros[0] + zeros[2];
    const size_t odd = zeros[1] + zeros[3];
    if (even + odd <= 1 + size / 8) {
        return is_utf8(bytes, size) ? UTF8 : WINDOWS_1252;
    }
    if (zeros[1] > size / 8 && zeros[2] > size / 8) {
        return zeros[3] > zeros[0] ? UTF32_LE : UTF32_BE;
    }
    return odd > even ? UTF16_LE : UTF16_BE;
}

static encoding detect_encoding(const char *bytes, size_t size)
{
    static const struct {
        const char *bytes;
        size_t size;
        encoding meaning;
    } marks[] = {{"\xFF\xFE\0\0", 4, UTF32_LE},
                 {"\0\0\xFE\xFF", 4, UTF32_BE},
                 {"\xFF\xFE", 2, UTF16_LE},
                 {"\xFE\xFF", 2, UTF16_BE},
                 {"\xEF\xBB\xBF", 3, UTF8}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (size >= marks[i].size && memcmp(bytes, marks[i].bytes, marks[i].size) == 0) {
            return marks[i].meaning;
        }
    }
    return guess_encoding(bytes, size);
}

static uint32_t from_windows_1252(unsigned char byte)
{
    /* The code page differs from Latin-1 only in these 32 places. */
    static const uint16_t from_0x80[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t read_unit(const char *bytes, size_t width, bool big_endian)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < width; i++) {
        unit = unit << 8 | (unsigned char)bytes[big_endian ? i : width - 1 - i];
    }
    return unit;
}

static size_t read_wide(const char *bytes, size_t size, encoding format, uint32_t *character)
{
    const size_t width = format == UTF16_LE || format == UTF16_BE ? 2 : 4;
    const bool big_endian = format == UTF16_BE || format == UTF32_BE;
    if (size < width) {
        *character = REPLACEMENT_CHARACTER;
        return size;
    }
    const uint32_t unit = read_unit(bytes, width, big_endian);
    if (width == 2 && size >= 4 && unit >= HIGH_SURROGATES && unit < LOW_SURROGATES) {
        const uint32_t low = read_unit(bytes + 2, 2, big_endian);
        if (low >= LOW_SURROGATES && low < SURROGATES_END) {
            *character =
                SUPPLEMENTARY_PLANES + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
            return 4;
        }
    }
    *character = is_character(unit) ? unit : REPLACEMENT_CHARACTER;
    return width;
}

/* Always consumes at least one byte. */
static size_t read_character(const char *bytes, size_t size, encoding format, uint32_t *character)
{
    if (format == WINDOWS_1252) {
        *character = from_windows_1252((unsigned char)bytes[0]);
        return 1;
    }
    if (format != UTF8) {
        return read_wide(bytes, size, format, character);
    }
    const size_t length = odl_read_utf8(bytes, size, character);
    if (length == 0) {
        *character = REPLACEMENT_CHARACTER;
        return 1;
    }
    return length;
}

static bool ends_line(uint32_t character)
{
    return character == '\r' || character == 0x85 || character == 0x2028 || character == 0x2029;
}

void odl_decode(pool *memory, const char *bytes, size_t size, byte_list *text)
{
    const encoding format = detect_encoding(bytes, size);
    uint32_t previous = 0;
    odl_append_text(memory, text, "");
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        at += read_character(bytes + at, size - at, format, &character);
        if (ends_line(character)) {
            append_utf8(memory, text, '\n');
        } else if (character == 0) {
            append_utf8(memory, text, REPLACEMENT_CHARACTER);
        } else if (character != BYTE_ORDER_MARK && !(character == '\n' && previous == '\r')) {
            append_utf8(memory, text, character);
        }
        previous = character;
    }
}
