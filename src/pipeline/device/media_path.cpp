/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A chain of links through a media graph
 */

#include "pipeline/device/media_path.h"

#include <queue>
#include <set>

#include <linux/media.h>

#include "libcamera/internal/media_object.h"
#include "libcamera/internal/v4l2_subdevice.h"

#include "pipeline/common.h"

namespace libcamera::acamera {

namespace {

int selectLink(MediaLink *link)
{
	for (MediaLink *rival : link->sink()->links()) {
		if (rival == link || (rival->flags() & MEDIA_LNK_FL_IMMUTABLE))
			continue;

		/* Whatever the flags say: another process may have changed them since. */
		const int ret = rival->setEnabled(false);
		if (ret)
			return ret;
	}

	return link->flags() & MEDIA_LNK_FL_IMMUTABLE ? 0 : link->setEnabled(true);
}

/* Set the format where `link` enters a subdevice, and read it back where `next` leaves. */
int carryThrough(const MediaLink *link, const MediaLink *next, V4L2SubdeviceFormat &format)
{
	V4L2Subdevice device(link->sink()->entity());
	V4L2SubdeviceFormat taken = format;

	int ret = device.open();
	if (!ret)
		ret = device.setFormat(link->sink()->index(), &taken);
	if (ret)
		return ret;

	if (taken.code != format.code || taken.size != format.size) {
		LOG(Acamera, Error) << "'" << device.entity()->name() << "' does not take " << format;
		return -EINVAL;
	}

	return next ? device.getFormat(next->source()->index(), &format) : 0;
}

} /* namespace */

std::optional<MediaPath> MediaPath::find(MediaEntity *from, const MediaEntity *to)
{
	std::queue<std::pair<const MediaEntity *, MediaPath>> frontier;
	std::set<const MediaEntity *> seen{ from };

	for (frontier.push({ from, {} }); !frontier.empty(); frontier.pop()) {
		const auto &[entity, path] = frontier.front();
		if (entity == to)
			return path;

		for (const MediaPad *pad : entity->pads()) {
			for (MediaLink *link : pad->links()) {
				/* A link into this entity leads to one already seen. */
				const MediaEntity *next = link->sink()->entity();
				if (!seen.insert(next).second)
					continue;

				frontier.push({ next, path });
				frontier.back().second.links_.push_back(link);
			}
		}
	}

	return std::nullopt;
}

int MediaPath::configure(V4L2SubdeviceFormat &format) const
{
	for (std::size_t i = 0; i < links_.size(); i++) {
		MediaLink *link = links_[i];

		int ret = selectLink(link);
		if (!ret && link->sink()->entity()->type() == MediaEntity::Type::V4L2Subdevice)
			ret = carryThrough(link, i + 1 < links_.size() ? links_[i + 1] : nullptr, format);
		if (ret)
			return ret;
	}

	return 0;
}

} /* namespace libcamera::acamera */
