/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The mali-c55 driver's subdevices
 */

#pragma once

#include "hardware/isp_core.h"
#include "hardware/pattern_generator.h"
#include "v4l2/subdev.h"

namespace acamera::sim {

inline constexpr SizeRange kIspSizes{ { 640, 480 }, { 8192, 8192 } };
inline constexpr base::Size kIspInitialSize{ 1920, 1080 };
inline constexpr uint32_t kIspInputCodes[] = {
	MEDIA_BUS_FMT_SRGGB20_1X20, MEDIA_BUS_FMT_SGRBG20_1X20,	  MEDIA_BUS_FMT_SGBRG20_1X20,
	MEDIA_BUS_FMT_SBGGR20_1X20, MEDIA_BUS_FMT_RGB202020_1X60,
};

class TpgSubdev : public Subdev
{
public:
	TpgSubdev(Kernel &kernel, Device device);

	int startStream(FrameSink &sink) override;
	void stopStream() override { generator_.stop(); }

private:
	std::vector<uint32_t> codes(const SubdevState &state, unsigned int pad) const override;
	std::vector<SizeRange> sizes(const SubdevState &state, unsigned int pad, uint32_t code) const override;
	void setFormat(SubdevState &state, unsigned int pad, v4l2_mbus_framefmt &format) override;

	PatternGenerator generator_;
};

class IspSubdev : public Subdev
{
public:
	enum Pad : uint8_t {
		Input,
		Processed,
		Bypass,
		Statistics,
		Parameters,
	};

	IspSubdev(Kernel &kernel, Device device, const c55::Driver &driver);

	void fillInputConfig(IspConfig &config) const;
	void sendFrameSync(uint32_t sequence);

private:
	std::vector<uint32_t> codes(const SubdevState &state, unsigned int pad) const override;
	std::vector<SizeRange> sizes(const SubdevState &state, unsigned int pad, uint32_t code) const override;
	void setFormat(SubdevState &state, unsigned int pad, v4l2_mbus_framefmt &format) override;
	int getSelection(const SubdevState &state, v4l2_subdev_selection &selection) const override;
	int setSelection(SubdevState &state, v4l2_subdev_selection &selection) override;
	int validateLink(const Link &link) const override;
};

class Resizer : public Subdev
{
public:
	enum Pad : uint8_t {
		Sink,
		Source,
		BypassSink,
	};

	Resizer(Kernel &kernel, Device device, c55::Pipe pipe, const c55::Driver &driver, IspConfig &shadow);

	void enable();
	void disable() { streaming_ = false; }

private:
	std::vector<uint32_t> codes(const SubdevState &state, unsigned int pad) const override;
	std::vector<SizeRange> sizes(const SubdevState &state, unsigned int pad, uint32_t code) const override;
	void setFormat(SubdevState &state, unsigned int pad, v4l2_mbus_framefmt &format) override;
	int getSelection(const SubdevState &state, v4l2_subdev_selection &selection) const override;
	int setSelection(SubdevState &state, v4l2_subdev_selection &selection) override;
	int setRouting(SubdevState &state, std::span<const v4l2_subdev_route> routes) override;
	/* The driver leaves these links unchecked. */
	int validateLink(const Link &) const override { return 0; }

	void setCrop(SubdevState &state, v4l2_rect &rect);
	int setCompose(SubdevState &state, v4l2_rect &rect) const;

	c55::Pipe pipe_;
	c55::Driver driver_;
	IspConfig &shadow_;
	bool streaming_ = false;
};

/* The drivers' way to fit a crop into a frame. A negative origin counts as a huge one. */
v4l2_rect clampCrop(const v4l2_rect &rect, base::Size frame, base::Size maxOrigin, base::Size minSize);

} /* namespace acamera::sim */
