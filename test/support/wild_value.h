/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Control values that a careless application might send
 */

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <vector>

#include <libcamera/controls.h>

namespace acamera::test {

inline libcamera::ControlValue wildValue(const libcamera::ControlId &id, std::mt19937 &random)
{
	using namespace libcamera;

	const auto pick = [&](auto... choices) { return std::array{ choices... }[random() % sizeof...(choices)]; };
	const auto many = [&](auto one) -> ControlValue {
		if (!id.isArray())
			return one();

		std::vector<decltype(one())> values(random() % 8 && id.size() != dynamic_extent ? id.size()
												: random() % 4);
		std::generate(values.begin(), values.end(), one);
		return Span<const decltype(one())>(values);
	};

	switch (random() % 20 ? id.type() : ControlTypeNone) {
	case ControlTypeBool:
		return random() % 2 == 0;
	case ControlTypeFloat:
		return many([&] { return pick(NAN, INFINITY, -INFINITY, 0.0F, -1.0F, 1e-30F, 0.7F, 3.0F, 1e30F); });
	case ControlTypeInteger32:
		return many([&] { return pick(INT32_MIN, -1, 0, 1, 1, 2, 3, 7, 8333, INT32_MAX); });
	case ControlTypeInteger64:
		return many([&] { return pick(INT64_MIN, INT64_C(0), INT64_C(1), INT64_C(40000), INT64_MAX); });
	case ControlTypeRectangle:
		return many(
			[&] { return Rectangle(pick(INT32_MIN, 0, 9, INT32_MAX), 5, pick(0U, 99U, UINT32_MAX), 70); });
	default:
		return Size(1, 1);
	}
}

} /* namespace acamera::test */
