/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A chain of links through a media graph
 */

#pragma once

#include <optional>
#include <vector>

namespace libcamera {

class MediaEntity;
class MediaLink;
struct V4L2SubdeviceFormat;

namespace acamera {

/**
 * \brief A chain of links through a media graph
 *
 * Unlike libcamera's MediaPipeline it needs no CameraSensor, may end at a video
 * node, and switches off the links that compete with it.
 */
class MediaPath
{
public:
	/** \brief The shortest path, or none if no links lead there */
	static std::optional<MediaPath> find(MediaEntity *from, const MediaEntity *to);

	/* Takes the format at the first link and leaves that of the last. */
	int configure(V4L2SubdeviceFormat &format) const;

private:
	std::vector<MediaLink *> links_;
};

} /* namespace acamera */

} /* namespace libcamera */
