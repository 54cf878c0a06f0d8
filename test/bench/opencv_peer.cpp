/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * OpenCV, the peer for stills
 */

#include "opencv_peer.h"

#include <iostream>

#if HAVE_OPENCV
#include <opencv2/imgproc.hpp>
#include <opencv2/photo.hpp>
#endif

namespace acamera::bench {

#if HAVE_OPENCV

namespace {

using handheld::Codes;

cv::Mat wrap(const Codes &codes)
{
	return { codes.height, codes.width, CV_8UC3, const_cast<uint8_t *>(codes.rgb.data()) };
}

Codes blankLike(const Codes &codes)
{
	return { codes.width, codes.height, std::vector<uint8_t>(codes.rgb.size()) };
}

Codes mertens(std::span<const Codes> frames, float exposureWeight)
{
	std::vector<cv::Mat> inputs;
	for (const Codes &frame : frames)
		inputs.push_back(wrap(frame));

	cv::Mat fused;
	cv::createMergeMertens(1.0f, 1.0f, exposureWeight)->process(inputs, fused);

	Codes result = blankLike(frames[0]);
	fused.convertTo(wrap(result), CV_8U, 255.0);
	return result;
}

Codes nonLocalMeans(const Codes &frame, float luma, float colour)
{
	cv::Mat bgr, denoised;
	cv::cvtColor(wrap(frame), bgr, cv::COLOR_RGB2BGR);
	cv::fastNlMeansDenoisingColored(bgr, denoised, luma, colour);

	Codes result = blankLike(frame);
	cv::cvtColor(denoised, wrap(result), cv::COLOR_BGR2RGB);
	return result;
}

} /* namespace */

const PhotoPeer *PhotoPeer::find()
{
	static const PhotoPeer peer{ bench::mertens, bench::nonLocalMeans };
	return &peer;
}

#else

const PhotoPeer *PhotoPeer::find()
{
	std::cerr << "acamera-bench: measuring with no peer. For OpenCV, install libopencv-photo-dev and run this "
		     "again through utils/run.\n";
	return nullptr;
}

#endif

} /* namespace acamera::bench */
