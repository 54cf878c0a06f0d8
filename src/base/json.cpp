/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The JSON writer
 */

#include "base/json.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdio>

namespace acamera::base {

namespace {

/* The length of the character that starts the text, or 0 if that is not well-formed UTF-8. */
std::size_t characterLength(std::string_view text)
{
	constexpr char32_t kMinCodeByLength[] = { 0, 0, 0x80, 0x800, 0x10000 };

	const auto lead = static_cast<uint8_t>(text.front());
	const std::size_t length = std::countl_one(lead);
	if (!length)
		return 1;
	if (length == 1 || length > 4 || length > text.size())
		return 0;

	char32_t code = lead & (0x7f >> length);
	for (const char byte : text.substr(1, length - 1)) {
		if ((byte & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (byte & 0x3f);
	}

	const bool surrogate = code >= 0xd800 && code <= 0xdfff;
	return code < kMinCodeByLength[length] || code > 0x10ffff || surrogate ? 0 : length;
}

} /* namespace */

std::string quotedText(std::string_view text)
{
	std::string quoted = "\"";

	while (!text.empty()) {
		const std::size_t length = characterLength(text);
		const auto lead = static_cast<uint8_t>(text.front());

		if (!length || lead < ' ' || lead == 0x7f) {
			char escape[8];
			std::snprintf(escape, sizeof(escape), "\\u%04x", length ? lead : 0xfffd);
			quoted += escape;
		} else {
			quoted.append(lead == '"' || lead == '\\' ? "\\" : "").append(text.substr(0, length));
		}

		text.remove_prefix(std::max<std::size_t>(length, 1));
	}

	return quoted + '"';
}

std::string numberText(double number, int digits)
{
	/* YAML 1.1 would take 1e+07 for text. This is room for any double without an exponent. */
	char text[400];
	std::to_chars_result end = std::to_chars(text, std::end(text), number, std::chars_format::general, digits);
	if (std::find(text, end.ptr, 'e') != end.ptr) {
		std::from_chars(text, end.ptr, number);
		end = std::to_chars(text, std::end(text), number, std::chars_format::fixed);
	}

	return { text, end.ptr };
}

JsonWriter &JsonWriter::key(std::string_view name)
{
	token(quotedText(name));
	text_ += ": ";
	afterValue_ = false;
	return *this;
}

JsonWriter &JsonWriter::newLine(std::size_t indent)
{
	lineBreak_.assign(1, '\n').append(indent, ' ');
	return *this;
}

JsonWriter &JsonWriter::open(char bracket)
{
	token({ &bracket, 1 });
	afterValue_ = false;
	return *this;
}

JsonWriter &JsonWriter::close(char bracket)
{
	afterValue_ = false;
	return token({ &bracket, 1 });
}

JsonWriter &JsonWriter::number(double item)
{
	return std::isfinite(item) ? token(numberText(item, digits_)) : value(nullptr);
}

JsonWriter &JsonWriter::token(std::string_view text)
{
	if (afterValue_)
		text_ += lineBreak_.empty() ? ", " : ",";

	text_.append(lineBreak_).append(text);
	lineBreak_.clear();
	afterValue_ = true;
	return *this;
}

} /* namespace acamera::base */
