/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Writing DNG
 */

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>

#include <Eigen/LU>
#include <tiffio.h>

#include "base/whole_file.h"
#include "imageio/decoders.h"
#include "imageio/writer.h"

namespace acamera::imageio {

namespace {

using Matrix3 = Eigen::Matrix<float, 3, 3, Eigen::RowMajor>;

/* libtiff goes back over what it has written, which a pipe would not allow. */
class MemoryFile
{
public:
	TIFF *open()
	{
		return TIFFClientOpen(
			"DNG", "w", this, read, write, seek, [](thandle_t) { return 0; },
			[](thandle_t handle) -> toff_t { return of(handle).bytes_.size(); }, nullptr, nullptr);
	}

	const std::string &bytes() const { return bytes_; }

private:
	static MemoryFile &of(thandle_t handle) { return *static_cast<MemoryFile *>(handle); }

	static tmsize_t read(thandle_t handle, void *to, tmsize_t count)
	{
		MemoryFile &self = of(handle);
		const std::size_t copied =
			self.bytes_.copy(static_cast<char *>(to), count, std::min(self.at_, self.bytes_.size()));

		self.at_ += copied;
		return copied;
	}

	static tmsize_t write(thandle_t handle, void *from, tmsize_t count)
	{
		MemoryFile &self = of(handle);

		self.bytes_.resize(std::max(self.bytes_.size(), self.at_ + count));
		std::memcpy(&self.bytes_[self.at_], from, count);
		self.at_ += count;
		return count;
	}

	static toff_t seek(thandle_t handle, toff_t offset, int whence)
	{
		MemoryFile &self = of(handle);

		if (whence != SEEK_SET)
			offset += whence == SEEK_CUR ? self.at_ : self.bytes_.size();

		return self.at_ = offset;
	}

	std::string bytes_;
	std::size_t at_ = 0;
};

/* The file claims daylight and a matrix that takes daylight to the frame's own white, so readers use it as it is. */
Matrix3 cameraFromXyz(const Mosaic &mosaic)
{
	constexpr float kSrgbFromXyz[] = { 3.2404542, -1.5371385, -0.4985314, -0.9692660, 1.8760108,
					   0.0415560, 0.0556434,  -0.2040259, 1.0572252 };
	constexpr float kMinDeterminant = 0.01;

	Matrix3 srgbFromCamera = Matrix3::Identity();
	if (mosaic.matrix && Matrix3(mosaic.matrix->data()).determinant() > kMinDeterminant)
		srgbFromCamera = Matrix3(mosaic.matrix->data());

	const Rgb neutral = mosaic.neutral.value_or(Rgb{ 1, 1, 1 });

	return Eigen::Vector3f(neutral.data()).asDiagonal() * srgbFromCamera.inverse() * Matrix3(kSrgbFromXyz);
}

/* Returns its offset, or 0. */
uint64_t writeExifDirectory(TIFF *tiff, const Exif &exif)
{
	TIFFCreateEXIFDirectory(tiff);
	TIFFSetField(tiff, EXIFTAG_EXIFVERSION, "0232");

	if (exif.time)
		TIFFSetField(tiff, EXIFTAG_DATETIMEORIGINAL, formatTime(*exif.time).c_str());
	if (exif.exposureSeconds)
		TIFFSetField(tiff, EXIFTAG_EXPOSURETIME, *exif.exposureSeconds);
	if (exif.biasStops)
		TIFFSetField(tiff, EXIFTAG_EXPOSUREBIASVALUE, *exif.biasStops);
	if (exif.iso) {
		const uint16_t iso = std::min<long>(std::lround(*exif.iso), UINT16_MAX);
		TIFFSetField(tiff, EXIFTAG_ISOSPEEDRATINGS, 1, &iso);
	}

	uint64_t offset = 0;
	const bool written = TIFFWriteCustomDirectory(tiff, &offset);

	TIFFFreeDirectory(tiff);
	TIFFCreateDirectory(tiff);
	return written ? offset : 0;
}

void setNames(TIFF *tiff, const Exif &exif)
{
	TIFFSetField(tiff, TIFFTAG_DNGVERSION, "\1\4\0\0");
	TIFFSetField(tiff, TIFFTAG_DNGBACKWARDVERSION, "\1\1\0\0");
	TIFFSetField(tiff, TIFFTAG_MAKE, exif.make.c_str());
	TIFFSetField(tiff, TIFFTAG_MODEL, exif.model.c_str());
	TIFFSetField(tiff, TIFFTAG_UNIQUECAMERAMODEL, (exif.make + " " + exif.model).c_str());
	TIFFSetField(tiff, TIFFTAG_SOFTWARE, exif.software.c_str());
}

void setLayout(TIFF *tiff, const Mosaic &mosaic)
{
	TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, 0);
	TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, mosaic.size.width);
	TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, mosaic.size.height);
	TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, mosaic.size.height);
	TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 16);
	TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 1);
	TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_NONE);
	TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
	TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_CFA);
	TIFFSetField(tiff, TIFFTAG_ORIENTATION, mosaic.exifOrientation);
}

void setColours(TIFF *tiff, const Mosaic &mosaic)
{
	constexpr uint16_t kRepeat[] = { 2, 2 };
	constexpr int kD65 = 21;

	uint8_t pattern[4];
	float black[4];
	for (unsigned int site = 0; site < 4; site++) {
		pattern[site] = colourAt(mosaic.order, site % 2, site / 2);
		black[site] = mosaic.blackLevel.value_or(Rgb{})[pattern[site]];
	}

	const uint32_t white = std::lround(mosaic.whiteLevel);
	const Matrix3 matrix = cameraFromXyz(mosaic);

	TIFFSetField(tiff, TIFFTAG_CFAREPEATPATTERNDIM, kRepeat);
	TIFFSetField(tiff, TIFFTAG_CFAPATTERN, 4, pattern);
	TIFFSetField(tiff, TIFFTAG_BLACKLEVELREPEATDIM, kRepeat);
	TIFFSetField(tiff, TIFFTAG_BLACKLEVEL, 4, black);
	TIFFSetField(tiff, TIFFTAG_WHITELEVEL, 1, &white);
	TIFFSetField(tiff, TIFFTAG_COLORMATRIX1, 9, matrix.data());
	TIFFSetField(tiff, TIFFTAG_CALIBRATIONILLUMINANT1, kD65);
	TIFFSetField(tiff, TIFFTAG_BASELINEEXPOSURE, std::log2(mosaic.gain));
	if (mosaic.neutral)
		TIFFSetField(tiff, TIFFTAG_ASSHOTNEUTRAL, 3, mosaic.neutral->data());
}

bool encode(const Mosaic &mosaic, MemoryFile &file)
{
	const std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff(file.open(), TIFFClose);
	const uint64_t exifOffset = tiff ? writeExifDirectory(tiff.get(), mosaic.exif) : 0;
	if (!exifOffset)
		return false;

	setNames(tiff.get(), mosaic.exif);
	setLayout(tiff.get(), mosaic);
	setColours(tiff.get(), mosaic);
	TIFFSetField(tiff.get(), TIFFTAG_EXIFIFD, exifOffset);

	return TIFFWriteRawStrip(tiff.get(), 0, const_cast<uint16_t *>(mosaic.samples.data()),
				 mosaic.samples.size() * sizeof(uint16_t)) > 0 &&
	       TIFFWriteDirectory(tiff.get());
}

} /* namespace */

void writeDng(const std::filesystem::path &file, const Mosaic &mosaic)
{
	checkSize(file, mosaic.size.width, mosaic.size.height);

	MemoryFile memory;
	if (mosaic.samples.size() != std::size_t{ mosaic.size.width } * mosaic.size.height || !encode(mosaic, memory))
		throw base::Error(file, "the frame cannot be stored as DNG");

	if (base::ErrorLog log; base::writeWhole(file, memory.bytes(), log))
		throw base::Error(log);
}

} /* namespace acamera::imageio */
