/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Text as editors save it, brought to one form
 */

#include "config/encoding.h"

#include <bit>
#include <cstdint>

/* Not iconv, which loads modules at run time and is missing from small systems. */

namespace acamera::config {

namespace {

constexpr char32_t kInvalid = 0xfffd;
constexpr char32_t kByteOrderMark = 0xfeff;
constexpr char32_t kNoBreakSpace = 0xa0;
constexpr char32_t kDosEndOfFile = 0x1a;

char32_t takeUtf8(std::string_view &bytes)
{
	const auto lead = static_cast<uint8_t>(bytes.front());
	const unsigned int length = std::countl_one(lead);

	bytes.remove_prefix(1);
	if (!length)
		return lead;
	if (length == 1 || length > 4 || bytes.size() < length - 1)
		return kInvalid;

	char32_t code = lead & (0x7f >> length);
	for (unsigned int i = 0; i < length - 1; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return kInvalid;
		code = code << 6 | (bytes[i] & 0x3f);
	}

	bytes.remove_prefix(length - 1);
	return code < 0x80 ? kInvalid : code;
}

char32_t takeUtf16(std::string_view &bytes, bool bigEndian)
{
	const auto takeUnit = [&]() -> char32_t {
		if (bytes.size() < 2) {
			bytes = {};
			return kInvalid;
		}

		const uint8_t high = bytes[!bigEndian];
		const uint8_t low = bytes[bigEndian];
		bytes.remove_prefix(2);
		return high << 8 | low;
	};

	const char32_t unit = takeUnit();
	if ((unit & 0xfc00) != 0xd800)
		return unit;

	const char32_t trail = takeUnit();
	return (trail & 0xfc00) == 0xdc00 ? 0x10000 + ((unit & 0x3ff) << 10 | (trail & 0x3ff)) : kInvalid;
}

void append(std::string &text, char32_t code)
{
	if (code < 0x80) {
		text += static_cast<char>(code);
		return;
	}

	if (code > 0x10ffff || (code & ~0x7ffU) == 0xd800)
		code = kInvalid;

	const int trailing = 1 + (code >= 0x800) + (code >= 0x10000);
	text += static_cast<char>(0xff80 >> trailing | code >> (6 * trailing));
	for (int i = trailing - 1; i >= 0; i--)
		text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f));
}

} /* namespace */

std::string toUtf8(std::string_view bytes)
{
	/* Without a mark, UTF-16 shows in the zero half of its first ASCII character. */
	const bool twoBytes = bytes.size() >= 2;
	const bool bigEndian = bytes.starts_with("\xfe\xff") || (twoBytes && !bytes[0] && bytes[1]);
	const bool littleEndian = bytes.starts_with("\xff\xfe") || (twoBytes && bytes[0] && !bytes[1]);

	std::string text;
	text.reserve(bytes.size());

	for (char32_t last = 0; !bytes.empty();) {
		const char32_t code = bigEndian || littleEndian ? takeUtf16(bytes, bigEndian) : takeUtf8(bytes);
		const bool ignored = code == kByteOrderMark || (code == '\n' && last == '\r') ||
				     (code == kDosEndOfFile && bytes.empty());
		const bool indenting = last == '\n' || last == ' ' || last == ':';

		last = code == kNoBreakSpace && indenting ? ' ' : code;
		if (!ignored)
			append(text, last == '\r' ? '\n' : last);
	}

	return text;
}

} /* namespace acamera::config */
