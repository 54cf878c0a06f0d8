/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's fixed-point number formats
 */

#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace acamera::c55 {

/** \brief An unsigned fixed-point number. It rounds and clamps, as the driver would let an oversized value wrap. */
template<unsigned int IntegerBits, unsigned int FractionBits> class Fixed
{
public:
	static_assert(IntegerBits + FractionBits <= 16);

	static constexpr uint16_t kOne = 1U << FractionBits;
	static constexpr uint16_t kMask = (1U << (IntegerBits + FractionBits)) - 1;
	static constexpr double kMax = static_cast<double>(kMask) / kOne;

	constexpr Fixed() = default;

	explicit Fixed(double value) : bits_(value > 0.0 ? std::lround(std::min(value, kMax) * kOne) : 0) {}

	static constexpr Fixed fromBits(uint32_t bits)
	{
		Fixed number;
		number.bits_ = bits & kMask;
		return number;
	}

	static constexpr Fixed one() { return fromBits(kOne); }
	static constexpr Fixed max() { return fromBits(kMask); }

	constexpr uint16_t bits() const { return bits_; }
	constexpr float value() const { return static_cast<float>(bits_) / kOne; }

	bool operator==(const Fixed &) const = default;

private:
	uint16_t bits_ = 0;
};

using Q4_8 = Fixed<4, 8>;
using Q5_8 = Fixed<5, 8>;
using Q4_12 = Fixed<4, 12>;

/** \brief A signed fixed-point number, held as sign and magnitude and not as two's complement */
class SignedQ4_8
{
public:
	constexpr SignedQ4_8() = default;

	explicit SignedQ4_8(double value) : magnitude_(std::abs(value)), negative_(value < 0.0 && magnitude_.bits()) {}

	static constexpr SignedQ4_8 fromBits(uint32_t bits)
	{
		SignedQ4_8 number;
		number.magnitude_ = Q4_8::fromBits(bits);
		number.negative_ = bits & kSignBit;
		return number;
	}

	constexpr uint16_t bits() const { return magnitude_.bits() | (negative_ ? kSignBit : 0); }
	constexpr float value() const { return negative_ ? -magnitude_.value() : magnitude_.value(); }

	bool operator==(const SignedQ4_8 &) const = default;

private:
	static constexpr uint16_t kSignBit = 1U << 12;

	Q4_8 magnitude_;
	bool negative_ = false;
};

} /* namespace acamera::c55 */
