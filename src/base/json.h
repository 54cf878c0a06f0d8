/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The JSON writer
 */

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace acamera::base {

inline constexpr int kDefaultDigits = 7;

/** \brief Quote text with the escapes that JSON and YAML share. Bytes that are not UTF-8 become U+FFFD. */
std::string quotedText(std::string_view text);

/** \brief Round a number to 1 to 17 significant \a digits, and print it with no exponent, whatever the locale */
std::string numberText(double number, int digits = kDefaultDigits);

/**
 * \brief Builds one JSON value, in the form {"key": 1, "list": [2, 3]}
 *
 * The writer places the commas. The caller balances the brackets, and gives a
 * key before each value in an object.
 */
class JsonWriter
{
public:
	/** \param[in] digits The significant digits of floating-point values. Integers are always exact. */
	explicit JsonWriter(int digits = kDefaultDigits) : digits_(digits) {}

	JsonWriter &beginObject() { return open('{'); }
	JsonWriter &endObject() { return close('}'); }
	JsonWriter &beginArray() { return open('['); }
	JsonWriter &endArray() { return close(']'); }
	JsonWriter &key(std::string_view name);

	/**
	 * \brief Write a boolean, a number, text, or a container of them as an array
	 *
	 * NaN, infinity, nullptr and an empty std::optional are written as null.
	 */
	template<typename T> JsonWriter &value(const T &item)
	{
		if constexpr (std::is_null_pointer_v<T>) {
			return token("null");
		} else if constexpr (std::is_same_v<T, bool>) {
			return token(item ? "true" : "false");
		} else if constexpr (std::is_integral_v<T>) {
			return token(std::to_string(item));
		} else if constexpr (std::is_floating_point_v<T>) {
			return number(item);
		} else if constexpr (std::is_convertible_v<T, std::string_view>) {
			return token(quotedText(item));
		} else {
			beginArray();
			for (const auto &element : item)
				value(element);
			return endArray();
		}
	}

	template<typename T> JsonWriter &value(const std::optional<T> &item)
	{
		return item ? value(*item) : value(nullptr);
	}

	/** \brief Write a key and its value */
	template<typename T> JsonWriter &member(std::string_view name, const T &item) { return key(name).value(item); }

	/** \brief Put whatever comes next on a new line, after \a indent spaces */
	JsonWriter &newLine(std::size_t indent);

	/** \return What has been written, with no final line feed */
	const std::string &text() const { return text_; }

private:
	JsonWriter &open(char bracket);
	JsonWriter &close(char bracket);
	JsonWriter &number(double item);
	JsonWriter &token(std::string_view text);

	int digits_;
	std::string text_;
	std::string lineBreak_;
	bool afterValue_ = false;
};

} /* namespace acamera::base */
