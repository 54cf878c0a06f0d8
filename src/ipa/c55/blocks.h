/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The core's results as the C55's blocks
 */

#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "c55/settings.h"
#include "ipa/core/awb/awb.h"
#include "ipa/core/colour/black_level.h"
#include "ipa/core/detail/denoise.h"
#include "ipa/core/detail/sharpen.h"
#include "ipa/core/lsc/lsc.h"
#include "ipa/core/tone/gamma.h"
#include "ipa/core/tone/iridix.h"

namespace acamera::c55 {

/** \brief The AE histogram, with \a weights of the C55's grid */
void fillExposureMetering(const core::ZoneWeights &weights, IspSettings &isp);
AwbConfig awbConfig(const core::AwbTuning &tuning);
/** \brief Focus zones over \a window, which only the extended driver lets us set */
FocusConfig focusConfig(base::Size window, const core::RawLevels &levels);

/** \brief The black level and the white balance, for the picture and for the histogram */
void fillLevels(const core::RawLevels &levels, IspSettings &isp);
ColourMatrix colourMatrix(const core::ColourMatrix &matrix);
/** \brief The square root, defect correction, Sinter, Temper and chroma denoising */
void fillDenoising(const core::DenoiseResult &result, const core::SinterTuning &tuning, const core::Geometry &geometry,
		   ExtensionSettings &isp);
void fillSharpening(const core::SharpenResult &result, const core::SharpenTuning &tuning, ExtensionSettings &isp);

/** \brief The shading mesh, which holds two of the lights' tables at a time */
class MeshBlock
{
public:
	explicit MeshBlock(const std::vector<core::Lsc::Tables> &tables);

	void fill(const core::LscResult &result, IspSettings &isp);

private:
	void load(const core::LscResult &result);

	std::vector<std::array<MeshTables::Table, 3>> tables_; /* By light and colour. */
	std::optional<core::LscResult> loaded_;
	MeshTables mesh_;
};

/** \brief The gamma tables of both pipes */
class GammaBlock
{
public:
	/** \param pedestal By pipe, whether to lift black to 16 for the ISP's fixed YUV matrix */
	explicit GammaBlock(std::array<bool, kPipes> pedestal = {}) : pedestal_(pedestal) {}

	void fill(const core::GammaResult &result, IspSettings &isp);

private:
	std::array<bool, kPipes> pedestal_;
	std::shared_ptr<const std::vector<double>> loaded_;
	std::array<Gamma, kPipes> gamma_;
};

/** \brief Iridix, which applies the tone curve locally */
class IridixBlock
{
public:
	IridixBlock(const core::IridixTuning &tuning, base::Size size);

	void fill(const core::ToneCurve &curve, ExtensionSettings &isp);

private:
	void tabulate(const core::ToneCurve &shape);

	double outsideStrength_;
	Iridix block_;
	std::optional<core::ToneCurve> tabulated_;
};

} /* namespace acamera::c55 */
