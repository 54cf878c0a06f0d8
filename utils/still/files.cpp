/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The pictures that go in and come out
 */

#include "still/files.h"

#include <cctype>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>
#include <map>

#include "base/whole_file.h"
#include "imageio/decoders.h"
#include "imageio/writer.h"

namespace acamera::still {

namespace {

constexpr char kSoftware[] = "acamera-still " ACAMERA_VERSION;

enum class Kind : uint8_t {
	Unknown,
	Jpeg,
	Png,
	NV12,
	NV21,
};

Kind kindOf(const fs::path &file)
{
	static const std::map<std::string, Kind> kKinds{ { ".jpg", Kind::Jpeg },
							 { ".jpeg", Kind::Jpeg },
							 { ".png", Kind::Png },
							 { ".nv12", Kind::NV12 },
							 { ".nv21", Kind::NV21 } };

	std::string extension = file.extension();
	for (char &letter : extension)
		letter = std::tolower(static_cast<unsigned char>(letter));

	const auto found = kKinds.find(extension);
	return found == kKinds.end() ? Kind::Unknown : found->second;
}

bool isYuv(Kind kind)
{
	return kind == Kind::NV12 || kind == Kind::NV21;
}

/* A signal that ends the program waits until the draft has become the file, or is gone. */
class SignalBlocker
{
public:
	SignalBlocker()
	{
		sigset_t held;
		sigemptyset(&held);
		for (int signal : { SIGHUP, SIGINT, SIGTERM })
			sigaddset(&held, signal);

		pthread_sigmask(SIG_BLOCK, &held, &before_);
	}

	~SignalBlocker() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

	SignalBlocker(const SignalBlocker &) = delete;
	SignalBlocker &operator=(const SignalBlocker &) = delete;

private:
	sigset_t before_;
};

void writeYuv(const fs::path &file, photo::Frame frame)
{
	if (kindOf(file) == Kind::NV21)
		swapChroma(frame);

	const std::string_view bytes(reinterpret_cast<const char *>(frame.luma()), frame.bytes().size());
	const SignalBlocker blocker;
	if (base::ErrorLog log; base::writeWhole(file, bytes, log))
		throw Error(log);
}

/* The last WxH in it. */
std::optional<base::Size> sizeInName(const std::string &name)
{
	constexpr char kDigits[] = "0123456789";

	for (std::size_t x = name.rfind('x'); x && x != std::string::npos; x = name.rfind('x', x - 1)) {
		const std::size_t start = name.find_last_not_of(kDigits, x - 1) + 1;
		const auto width = imageio::parseInteger(name.substr(start, x - start));
		const auto height =
			imageio::parseInteger(name.substr(x + 1, name.find_first_not_of(kDigits, x + 1) - x - 1));

		if (width && height && std::max(*width, *height) <= UINT32_MAX)
			return base::Size{ static_cast<unsigned int>(*width), static_cast<unsigned int>(*height) };
	}

	return {};
}

YuvPicture readYuv(const fs::path &file, const YuvLayout &layout)
{
	std::error_code failure;
	const uintmax_t bytes = fs::file_size(file, failure);
	if (failure)
		throw Error(file, failure.message());

	const std::optional<base::Size> size = layout.size.width ? layout.size : sizeInName(file.stem());
	if (!size)
		throw Error(file, "its size is not known; give --size, or a name such as frame_1920x1080.nv12");
	imageio::checkSize(file, size->width, size->height);
	if (size->width % 2 || size->height % 2)
		throw Error(file, "NV12 and NV21 need an even size, which " + toString(*size) + " is not");

	const uintmax_t stride = layout.strideBytes ? layout.strideBytes : size->width;
	const unsigned int rows = size->height / 2 * 3;
	if (stride < size->width)
		throw Error(file, "the stride is less than the width");
	if (bytes != stride * rows)
		throw Error(file,
			    std::string(bytes < stride * rows ? "the file is truncated"
							      : "the file is padded, or holds more than a frame") +
				    ": " + toString(*size) + " with a stride of " + std::to_string(stride) +
				    " calls for " + std::to_string(stride * rows) + " bytes, and it has " +
				    std::to_string(bytes));

	photo::Frame frame(size->width, size->height);
	std::ifstream stream(file, std::ios::binary);
	for (unsigned int row = 0; row < rows; row++) {
		if (!stream.seekg(row * stride).read(reinterpret_cast<char *>(frame.luma(row)), size->width))
			throw Error(file, std::strerror(errno ? errno : EIO));
	}

	if (kindOf(file) == Kind::NV21)
		swapChroma(frame);
	if (layout.standard != kJpegYuv)
		return YuvPicture::from(toRgb(frame.view(), *size, layout.standard));

	return { std::move(frame), *size };
}

} /* namespace */

YuvPicture readPicture(const fs::path &file, const YuvLayout &layout)
try {
	if (isYuv(kindOf(file)))
		return readYuv(file, layout);

	const imageio::Photograph photograph = imageio::readPhotograph(file);

	return YuvPicture::from(photograph);
} catch (const std::invalid_argument &refusal) {
	throw Error(file, refusal.what());
}

imageio::Mosaic readRaw(const fs::path &file)
{
	imageio::Mosaic mosaic = imageio::readMosaic(file);
	if (std::min<int>(mosaic.size.width, mosaic.size.height) < photo::kMinSide)
		throw Error(file, toString(mosaic.size) + " is too small; the least is " +
					  std::to_string(photo::kMinSide) + " pixels a side");

	return mosaic;
}

void Output::check(const std::vector<fs::path> &inputs) const
{
	if (base::ErrorLog log; base::checkWritable(file, inputs, log))
		throw Error(log);

	if (kindOf(file) == Kind::Unknown && !isDevice())
		throw Error(file, "the name must end in .jpg, .png, .nv12 or .nv21");
}

bool Output::isDevice() const
{
	std::error_code ignored;
	return fs::is_other(file, ignored);
}

Output Output::with(const std::string &suffix) const
{
	Output other = *this;
	if (!isDevice())
		other.file.replace_filename(file.stem().string() + suffix + file.extension().string());

	return other;
}

void Output::save(imageio::Photograph photograph) const
{
	if (isYuv(kindOf(file)))
		return writeYuv(file, toYuv(photograph, yuv));

	photograph.exif.software = kSoftware;

	const SignalBlocker blocker;
	if (kindOf(file) == Kind::Png)
		imageio::writePng(file, photograph);
	else
		imageio::writeJpeg(file, photograph, quality);
}

void Output::save(YuvPicture picture) const
{
	if (isYuv(kindOf(file)) && yuv == kJpegYuv)
		return writeYuv(file, std::move(picture.frame));

	imageio::Photograph photograph = toRgb(picture.frame.view(), picture.size);
	photograph.exif = std::move(picture.exif);
	save(std::move(photograph));
}

fs::path Output::saveDng(imageio::Mosaic mosaic) const
{
	fs::path dng = fs::path(file).replace_extension(".dng");

	mosaic.exif.software = kSoftware;
	const SignalBlocker blocker;
	imageio::writeDng(dng, mosaic);

	return dng;
}

} /* namespace acamera::still */
