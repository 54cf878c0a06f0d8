/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The text that both sides of the comparison print
 */

#pragma once

#include <cstdint>
#include <initializer_list>
#include <random>
#include <span>
#include <string>

namespace acamera::compare {

void say(const std::string &line);

/* "ok", or the name of a negative error code. */
std::string outcome(int result);

/* Every 32-bit word, as a number or as text. A run of one value is written VALUE*COUNT. */
std::string dumpBytes(std::span<const uint8_t> bytes);

template<typename T> std::string dump(std::span<T> items)
{
	return dumpBytes({ reinterpret_cast<const uint8_t *>(items.data()), items.size_bytes() });
}

template<typename T> std::string dump(const T &value)
{
	return dump(std::span(&value, 1));
}

std::string checksumBytes(std::span<const uint8_t> bytes);

template<typename T> std::string checksum(const T &value)
{
	return checksumBytes({ reinterpret_cast<const uint8_t *>(&value), sizeof(value) });
}

std::string describeImage(std::span<const uint8_t> plane);

/* The same values on both sides. Draw one a statement, or within braces, for the order to be fixed. */
class Dice
{
public:
	explicit Dice(uint32_t seed) : engine_(seed) {}

	uint32_t below(uint32_t limit) { return engine_() % limit; }
	bool oneIn(uint32_t count) { return !below(count); }
	uint32_t pick(std::span<const uint32_t> values) { return values[below(values.size())]; }
	uint32_t pick(std::initializer_list<uint32_t> values) { return pick(std::span(values)); }

	/* A width, height or offset: mostly plausible, often at a limit, sometimes absurd. */
	uint32_t length();

private:
	std::mt19937 engine_;
};

} /* namespace acamera::compare */
