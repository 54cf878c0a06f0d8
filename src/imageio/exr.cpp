/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading OpenEXR
 */

#include <algorithm>
#include <cstring>
#include <exception>

#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfRgbaFile.h>

#include "imageio/decoders.h"

namespace acamera::imageio {

namespace {

/* It notes a read past the end, which the library's messages do not tell from other damage. */
class MemoryStream : public Imf::IStream
{
public:
	explicit MemoryStream(std::string_view bytes) : Imf::IStream("picture"), bytes_(bytes) {}

	bool read(char *to, int count) override
	{
		const std::size_t left = bytes_.size() - std::min<uint64_t>(position_, bytes_.size());
		if (count < 0 || static_cast<std::size_t>(count) > left) {
			overran_ = true;
			throw Iex::InputExc("Unexpected end of file.");
		}

		std::copy_n(bytes_.end() - left, count, to);
		position_ += count;
		return position_ < bytes_.size();
	}

	uint64_t tellg() override { return position_; }
	void seekg(uint64_t position) override { position_ = position; }

	bool overran() const { return overran_; }

private:
	std::string_view bytes_;
	uint64_t position_ = 0;
	bool overran_ = false;
};

/* Renderers put the colours in a layer, as in "ViewLayer.Combined.R". */
std::optional<std::string> colourLayer(const Imf::ChannelList &channels)
{
	std::set<std::string> layers;
	channels.layers(layers);

	std::vector<std::string> prefixes{ "" };
	for (const std::string &layer : layers)
		prefixes.insert(layer.ends_with("Combined") ? prefixes.begin() + 1 : prefixes.end(), layer + ".");

	for (const std::string &prefix : prefixes) {
		if (channels.findChannel(prefix + "R") && channels.findChannel(prefix + "G") &&
		    channels.findChannel(prefix + "B"))
			return prefix;
	}

	return {};
}

/* As full floats, since the sun overflows a half. */
void readRgb(MemoryStream &stream, const std::string &layer, Picture &picture)
{
	Imf::InputFile file(stream);
	const Imath::Box2i window = file.header().dataWindow();

	Imf::FrameBuffer buffer;
	for (unsigned int c = 0; c < 3; c++)
		buffer.insert(layer + "RGB"[c], Imf::Slice::Make(Imf::FLOAT, &picture.pixels[0][c], window, sizeof(Rgb),
								 sizeof(Rgb) * picture.size.width));

	file.setFrameBuffer(buffer);
	file.readPixels(window.min.y, window.max.y);
}

/* Grey, or luminance with subsampled chroma. */
void readLuminance(MemoryStream &stream, Picture &picture)
{
	Imf::RgbaInputFile file(stream);
	const Imath::Box2i window = file.dataWindow();
	std::vector<Imf::Rgba> pixels(picture.pixels.size());

	file.setFrameBuffer(Imf::ComputeBasePointer(pixels.data(), window), 1, picture.size.width);
	file.readPixels(window.min.y, window.max.y);

	std::transform(pixels.begin(), pixels.end(), picture.pixels.begin(), [](const Imf::Rgba &pixel) {
		return Rgb{ pixel.r, pixel.g, pixel.b };
	});
}

Picture readPicture(const Input &input, MemoryStream &stream)
{
	/* The header alone, since opening the file allocates by its size. */
	char magicAndVersion[8];
	stream.read(magicAndVersion, sizeof(magicAndVersion));

	int version = 0;
	std::memcpy(&version, magicAndVersion + 4, sizeof(version));

	Imf::Header header;
	header.readFrom(stream, version);
	stream.seekg(0);

	const Imath::Box2i window = header.dataWindow();
	Picture picture =
		allocate(input, int64_t{ window.max.x } - window.min.x + 1, int64_t{ window.max.y } - window.min.y + 1);

	if (const std::optional<std::string> layer = colourLayer(header.channels())) {
		readRgb(stream, *layer, picture);
	} else if (header.channels().findChannel("Y")) {
		readLuminance(stream, picture);
	} else {
		input.fail("the OpenEXR file has neither R, G and B channels nor Y");
	}

	replaceInvalidSamples(picture);
	return picture;
}

} /* namespace */

Picture decodeExr(const Input &input)
{
	MemoryStream stream(input.bytes);

	try {
		return readPicture(input, stream);
	} catch (const base::Error &) {
		throw;
	} catch (const std::exception &exception) {
		input.fail(stream.overran() ? std::string(kTruncated)
					    : std::string("damaged OpenEXR file: ") + exception.what());
	}
}

} /* namespace acamera::imageio */
