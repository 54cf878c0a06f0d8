/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Opening a picture file and telling its format
 */

#include "imageio/picture.h"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "imageio/decoders.h"

namespace acamera::imageio {

namespace {

using namespace std::string_view_literals;

constexpr std::string_view kReadable =
	"PNG, JPEG, PFM, Radiance HDR, OpenEXR, DNG or Bayer named *_WxH_Nbit_PATTERN.raw";

/* Mapped rather than read, so that a refusal costs no more than the header. */
class MappedFile
{
public:
	explicit MappedFile(const std::filesystem::path &file)
	{
		/* Opening a named pipe would otherwise wait for a writer. */
		const int fd = open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
		if (fd < 0) {
			cause_ = std::strerror(errno);
			return;
		}

		map(fd);
		close(fd);
	}

	~MappedFile()
	{
		if (!bytes_.empty())
			munmap(const_cast<char *>(bytes_.data()), bytes_.size());
	}

	MappedFile(const MappedFile &) = delete;
	MappedFile &operator=(const MappedFile &) = delete;

	/* Empty if the file cannot be read, which is not a failure until it is to be decoded. */
	std::string_view bytes() const { return bytes_; }

	Input input(const std::filesystem::path &file, const ReadOptions &options = {}) const
	{
		if (bytes_.empty())
			throw base::Error(file, cause_);

		return { file, bytes_, options };
	}

private:
	void map(int fd)
	{
		struct stat status = {};
		const bool regular = !fstat(fd, &status) && S_ISREG(status.st_mode);
		const auto size = static_cast<std::size_t>(status.st_size);

		if (!regular)
			cause_ = S_ISDIR(status.st_mode) ? "this is a folder" : "not a regular file";
		else if (!size)
			cause_ = "the file is empty";
		else if (size > kMaxFileBytes)
			cause_ = "the file is too large; the limit is " + std::to_string(kMaxFileBytes >> 20) + " MiB";
		else if (void *start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, fd, 0); start != MAP_FAILED)
			bytes_ = { static_cast<const char *>(start), size };
		else
			cause_ = std::strerror(errno);
	}

	std::string_view bytes_;
	std::string cause_;
};

struct Format {
	std::string_view name;
	std::size_t offset;
	std::string_view signature;
	/* None for a format that is only known so that the message can name it. */
	Picture (*decode)(const Input &);
};

constexpr Format kHeaderless{ "Bayer", 0, {}, decodeHeaderless };

constexpr Format kFormats[] = {
	{ "PNG", 0, "\x89PNG", decodePng },
	{ "JPEG", 0, "\xff\xd8\xff", decodeJpeg },
	{ "PFM", 0, "PF", decodePfm },
	{ "PFM", 0, "Pf", decodePfm },
	{ "Radiance HDR", 0, "#?RADIANCE", decodeRadiance },
	{ "Radiance HDR", 0, "#?RGBE", decodeRadiance },
	{ "OpenEXR", 0, "\x76\x2f\x31\x01", decodeExr },
	{ "DNG", 0, "II*\0"sv, decodeDng },
	{ "DNG", 0, "MM\0*"sv, decodeDng },
	{ "GIF", 0, "GIF8", nullptr },
	{ "WebP", 8, "WEBPVP8", nullptr },
	{ "HEIF, AVIF or video", 4, "ftyp", nullptr },
	{ "BMP", 0, "BM", nullptr },
	{ "PGM", 0, "P5", nullptr },
	{ "PPM", 0, "P6", nullptr },
};

const Format *identify(const std::filesystem::path &file, std::string_view bytes)
{
	/* Bare samples can spell any signature. */
	if (hasHeaderlessName(file))
		return &kHeaderless;

	for (const Format &format : kFormats) {
		if (bytes.substr(std::min(format.offset, bytes.size())).starts_with(format.signature))
			return &format;
	}

	return nullptr;
}

bool hasPictureExtension(const std::filesystem::path &file)
{
	constexpr std::string_view kExtensions[] = { ".png", ".jpg", ".jpeg", ".pfm", ".hdr",
						     ".exr", ".dng", ".raw",  ".tif", ".tiff" };

	std::string extension = file.extension();
	for (char &letter : extension)
		letter = std::tolower(static_cast<unsigned char>(letter));

	return std::find(std::begin(kExtensions), std::end(kExtensions), extension) != std::end(kExtensions);
}

} /* namespace */

bool isPicture(const std::filesystem::path &file)
{
	if (hasPictureExtension(file))
		return true;

	/* Even opening a pipe disturbs whoever writes to it. */
	std::error_code ignored;
	return std::filesystem::is_regular_file(file, ignored) && identify(file, MappedFile(file).bytes());
}

Picture read(const std::filesystem::path &file, const ReadOptions &options)
{
	const MappedFile mapped(file);
	const Input input = mapped.input(file, options);
	const Format *format = identify(file, input.bytes);

	if (!format)
		input.fail("not a picture in a known format; expected " + std::string(kReadable));
	if (!format->decode)
		input.fail(std::string(format->name) + " files cannot be read; use " + std::string(kReadable));

	return format->decode(input);
}

Photograph readPhotograph(const std::filesystem::path &file)
{
	const MappedFile mapped(file);
	const Input input = mapped.input(file);
	const Format *format = identify(file, input.bytes);

	if (!format)
		input.fail("not a picture in a known format");
	if (format->decode == decodeJpeg)
		return decodeJpegPhotograph(input);
	if (format->decode == decodePng)
		return decodePngPhotograph(input);

	input.fail(std::string(format->name) + " files cannot be used here");
}

bool isMosaic(const std::filesystem::path &file)
{
	const Format *format = identify(file, MappedFile(file).bytes());

	return format == &kHeaderless || (format && format->decode == decodeDng);
}

Mosaic readMosaic(const std::filesystem::path &file)
{
	const MappedFile mapped(file);
	const Input input = mapped.input(file);
	const Format *format = identify(file, input.bytes);

	if (format == &kHeaderless)
		return decodeHeaderlessMosaic(input);
	if (format && format->decode == decodeDng)
		return decodeDngMosaic(input);

	input.fail("not a raw frame; expected DNG or Bayer named *_WxH_Nbit_PATTERN.raw");
}

} /* namespace acamera::imageio */
