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

bool convert(const std::string &input, softisp::Size size, const std::filesystem::path &output, std::string &error)
{
	std::error_code failure;
	const std::uintmax_t bytes = std::filesystem::file_size(input, failure);
	if (failure) {
		error = input + ": " + failure.message();
		return false;
	}

	const std::uintmax_t stride = bytes / size.height;
	if (bytes % size.height || stride < size.width * kBytesPerPixel ||
	    stride >= (size.width + 16) * kBytesPerPixel) {
		error = input + ": its " + std::to_string(bytes) + " bytes are not an XRGB8888 frame of that size";
		return false;
	}

	std::ifstream file(input, std::ios::binary);
	std::vector<char> row(stride);
	std::vector<uint8_t> rgb;

	for (unsigned int y = 0; y < size.height; y++) {
		if (!file.read(row.data(), row.size())) {
			error = input + ": cannot be read";
			return false;
		}

		for (unsigned int x = 0; x < size.width; x++) {
			for (unsigned int byte : { 2, 1, 0 })
				rgb.push_back(row[x * kBytesPerPixel + byte]);
		}
	}

	return output.extension() == ".png" ? imageio::writePng(output, size, rgb, error)
					    : imageio::writeJpeg(output, size, rgb, kJpegQuality, error);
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

	std::string error = "the size must be given as WIDTHxHEIGHT";
	if (size.size() == 2 && convert(input, { size[0], size[1] }, output, error))
		return 0;

	std::cerr << "acamera-frame: " << error << '\n';
	return 1;
} catch (const std::exception &exception) {
	std::cerr << "acamera-frame: " << exception.what() << '\n';
	return 1;
}
