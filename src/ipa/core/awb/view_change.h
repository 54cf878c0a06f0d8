/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Telling a change of light from a change of subject
 */

#pragma once

#include <optional>
#include <span>

#include "ipa/core/awb/light_model.h"

namespace acamera::core {

enum class ViewChange : uint8_t {
	None,
	Subject, /* Part of the view is as it was, so the light is too. */
	Unknown, /* The light, or all that is in view. */
};

/* `refocused` is how far the lens has moved in between, in dioptres. */
ViewChange compareViews(std::span<const ZoneColour> before, std::span<const ZoneColour> now, double refocused = 0.0);

/* The factor by which the light has changed, if it has and the view has not. */
std::optional<Chroma> changeOfLight(std::span<const ZoneColour> before, std::span<const ZoneColour> now);

} /* namespace acamera::core */
