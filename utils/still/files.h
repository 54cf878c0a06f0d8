/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The pictures that go in and come out
 */

#pragma once

#include <optional>
#include <vector>

#include "imageio/mosaic.h"
#include "still/common.h"
#include "still/yuv.h"

namespace acamera::still {

/** A picture in the form that src/photo takes. */
struct YuvPicture {
	static YuvPicture from(const imageio::Photograph &photograph)
	{
		return { toYuv(photograph), photograph.size, photograph.exif };
	}

	photo::Frame frame; /* NV12. */
	base::Size size; /* The frame's, or one less. */
	imageio::Exif exif{};
};

/** What a bare NV12 or NV21 file cannot say of itself. */
struct YuvLayout {
	base::Size size; /* Empty if the name gives it. */
	unsigned int strideBytes = 0; /* 0 for the width. */
	c55::YuvStandard standard = kJpegYuv;
};

/** JPEG, PNG, NV12 or NV21. */
YuvPicture readPicture(const fs::path &file, const YuvLayout &layout);
imageio::Mosaic readRaw(const fs::path &file);

struct Output {
	/** Throws if it is one of the inputs, or could not be written. */
	void check(const std::vector<fs::path> &inputs = {}) const;
	/** Or a pipe. It gets every picture, as JPEG unless its name says otherwise. */
	bool isDevice() const;
	/** The same, with `suffix` ahead of the extension. */
	Output with(const std::string &suffix) const;

	/** In the format that the extension names. */
	void save(imageio::Photograph photograph) const;
	void save(YuvPicture picture) const;
	/** Returns the name, which has the extension replaced. */
	fs::path saveDng(imageio::Mosaic mosaic) const;

	fs::path file;
	int quality = 92;
	c55::YuvStandard yuv = kJpegYuv;
};

} /* namespace acamera::still */
