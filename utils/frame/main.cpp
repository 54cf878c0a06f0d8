/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-frame: turn a frame that cam has saved into a picture file
 */

#include <fstream>
#include <iostream>
#include <vector>

#include <CLI/CLI.hpp>

#include "imageio/picture.h"
#include "imageio/writer.h"

namespace {

using namespace acamera;

constexpr unsigned int kBytesPerPixel = 4;
constexpr int kJpegQuality = 92;

void convert(const std::string &input, base::Size size, const std::filesystem::path &output)
{
	std::error_code failure;
	const std::uintmax_t bytes = std::filesystem::file_size(input, failure);
	if (failure)
		throw base::Error(input, failure.message());

	const std::uintmax_t stride = bytes / size.height;
	if (bytes % size.height || stride < size.width * kBytesPerPixel || stride >= (size.width + 16) * kBytesPerPixel)
		throw base::Error(input,
				  "its " + std::to_string(bytes) + " bytes are not an XRGB8888 frame of that size");

	std::ifstream file(input, std::ios::binary);
	std::vector<char> row(stride);
	std::vector<uint8_t> rgb;

	for (unsigned int y = 0; y < size.height; y++) {
		if (!file.read(row.data(), row.size()))
			throw base::Error(input, "cannot be read");

		for (unsigned int x = 0; x < size.width; x++) {
			for (unsigned int byte : { 2, 1, 0 })
				rgb.push_back(row[x * kBytesPerPixel + byte]);
		}
	}

	if (output.extension() == ".png")
		imageio::writePng(output, size, rgb);
	else
		imageio::writeJpeg(output, size, rgb, kJpegQuality);
}

} /* namespace */

int main(int argc, char **argv)
try {
	std::string input;
	std::string output;
	std::vector<unsigned int> size;

	CLI::App app("Turn an XRGB8888 frame that cam has saved into a JPEG or PNG file.", "acamera-frame");
	app.add_option("frame", input, "The file that cam --file wrote")->required();
	app.add_option("size", size, "WIDTHxHEIGHT")
		->required()
		->delimiter('x')
		->check(CLI::Range(1U, imageio::kMaxSide));
	app.add_option("-o,--output", output, "The picture; PNG if it ends in .png")->required();
	app.set_version_flag("--version", "acamera-frame " ACAMERA_VERSION);
	CLI11_PARSE(app, argc, argv);

	if (size.size() != 2)
		throw base::Error("the size must be given as WIDTHxHEIGHT");

	convert(input, { size[0], size[1] }, output);
	return 0;
} catch (const std::exception &exception) {
	std::cerr << "acamera-frame: " << exception.what() << '\n';
	return 1;
}
