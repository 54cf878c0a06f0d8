/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Blending exposures over a Laplacian pyramid
 */

#pragma once

#include <span>

#include "config/photo_settings.h"
#include "photo/planar.h"

namespace acamera::photo {

/* The frames are aligned and free of ghosts. */
Planar fuse(Workers &workers, std::span<const Planar> frames, const HdrSettings &settings,
	    std::span<const Rectangle> faces);

} /* namespace acamera::photo */
