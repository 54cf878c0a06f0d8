/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Several frames into one picture
 */

#include "still/merge.h"

#include <algorithm>

namespace acamera::still {

namespace {

std::vector<photo::FrameView> viewsOf(const std::vector<YuvPicture> &frames)
{
	std::vector<photo::FrameView> views(frames.size());
	std::ranges::transform(frames, views.begin(), [](const YuvPicture &picture) { return picture.frame.view(); });

	return views;
}

photo::Settings settingsFor(const std::vector<YuvPicture> &frames, const photo::Tuning &tuning)
{
	std::vector<double> isos(frames.size());
	std::ranges::transform(frames, isos.begin(),
			       [](const YuvPicture &picture) { return picture.exif.iso.value_or(kUsualIso); });
	std::ranges::sort(isos);

	return tuning.at(isos[isos.size() / 2]);
}

YuvPicture finish(photo::Merged merged, const std::vector<YuvPicture> &frames, const std::vector<std::string> &names)
{
	for (std::size_t i = 0; i < merged.reports.size(); i++) {
		if (merged.reports[i].dropped)
			remark(names[i] + ": left out, since " + toString(100 * merged.reports[i].movedShare, 0) +
			       " % of it differs from " + names[merged.reference]);
	}

	/* A row or column that only made the size even goes again. */
	const YuvPicture &reference = frames[merged.reference];
	const base::Size size{ std::min<unsigned int>(merged.frame.width(), reference.size.width - merged.area.x),
			       std::min<unsigned int>(merged.frame.height(), reference.size.height - merged.area.y) };

	YuvPicture result{ std::move(merged.frame), size, reference.exif };
	result.exif.composite = true;

	return result;
}

} /* namespace */

YuvPicture fuseHdr(const std::vector<YuvPicture> &frames, const std::vector<std::string> &names,
		   const photo::Tuning &tuning, const MergeOptions &options)
{
	return finish(photo::fuseHdr(viewsOf(frames), settingsFor(frames, tuning).hdr, options.faces), frames, names);
}

YuvPicture mergeNight(const std::vector<YuvPicture> &frames, const std::vector<std::string> &names,
		      const photo::Tuning &tuning, const MergeOptions &options)
{
	photo::NightSettings settings = settingsFor(frames, tuning).night;
	settings.edges = options.edges.value_or(settings.edges);

	return finish(photo::mergeNight(viewsOf(frames), settings), frames, names);
}

} /* namespace acamera::still */
