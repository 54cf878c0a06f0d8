/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The light that reaches each pixel
 */

#include "world/optics.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "imageio/mosaic.h"
#include "world/row_kernels.h"

namespace acamera::sim {

namespace {

kernels::Pair forRow(const Vector3 &ofColour, softisp::BayerOrder order, unsigned int y)
{
	return { static_cast<float>(ofColour[imageio::colourAt(order, 0, y)]),
		 static_cast<float>(ofColour[imageio::colourAt(order, 1, y)]) };
}

/* The cos^4 law about the lens's axis, and a tint that grows towards the corners. */
class Shading
{
public:
	Shading(const SensorModel &model, const View &view, const Vector3 &cornerTint)
		: order_(view.order),
		  falloff_(1 / std::sqrt(model.lens.cornerBrightness) - 1), tint_{ cornerTint[0] - 1, cornerTint[1] - 1,
										   cornerTint[2] - 1 }
	{
		const base::Rectangle &area = model.activeArea;
		const double halfDiagonal = std::hypot(area.width, area.height) / 2;

		across_ = squaredOffsets(view.x, model.lens.axisX, area.width / halfDiagonal);
		down_ = squaredOffsets(view.y, model.lens.axisY, area.height / halfDiagonal);
	}

	void apply(unsigned int y, unsigned int width, float *row) const
	{
		kernels::shade({ across_.data(), down_[y], falloff_, forRow(tint_, order_, y) }, width, row);
	}

private:
	static std::vector<float> squaredOffsets(const Axis &axis, double origin, double scale)
	{
		std::vector<float> squares(paddedWidth(axis.pixels));
		for (unsigned int i = 0; i < axis.pixels; i++)
			squares[i] = std::pow((axis.centre(i) - origin) * scale, 2);

		return squares;
	}

	softisp::BayerOrder order_;
	float falloff_;
	Vector3 tint_;
	std::vector<float> across_;
	std::vector<float> down_;
};

class CardLayer
{
public:
	CardLayer(const Card &card, const View &view, const Matrix3 &toSensor, std::span<const BlurStep> blur)
		: order_(view.order), colour_(multiply(toSensor, card.reflectance)),
		  across_(card.x, card.textured, view.x, blur), down_(card.y, card.textured, view.y, blur)
	{
	}

	void apply(unsigned int y, unsigned int width, float *row) const
	{
		if (down_.cover[y] > 0)
			kernels::overlayCard({ across_.cover.data(), across_.texture.data(), down_.cover[y],
					       down_.texture[y], forRow(colour_, order_, y) },
					     width, row);
	}

private:
	softisp::BayerOrder order_;
	Vector3 colour_;
	CardProfile across_;
	CardProfile down_;
};

} /* namespace */

Optics::Optics(const SensorModel &model) : model_(model)
{
}

/*
 * A point spreads into a disc whose diameter is the aperture times the focal
 * length times the defocus. Along one axis its standard deviation is a quarter
 * of that.
 */
double Optics::blurVariance(const View &view, const std::optional<FocusSpread> &focus, double dioptres) const
{
	if (!focus)
		return 0;

	const LensModel &lens = model_.lens;
	const double micronsPerDioptre = lens.focalLengthMm * lens.focalLengthMm / lens.fNumber;
	const double deviationPerDioptre = micronsPerDioptre / (4 * model_.pixel.pitchMicrons * view.binning);

	return deviationPerDioptre * deviationPerDioptre * focus->meanSquareDefocus(dioptres);
}

std::vector<BlurStep> Optics::stepsFor(double variance) const
{
	return blurSteps(variance, std::min(inputs_.view.x.pixels, inputs_.view.y.pixels));
}

const Plane &Optics::project(const SceneState &scene, const View &view, const std::optional<FocusSpread> &focus)
{
	const double cardDioptres = scene.card ? scene.card->dioptres.value_or(scene.dioptres) : scene.dioptres;
	const Inputs inputs{ scene.backdrop,
			     view,
			     scene.illuminant,
			     scene.card,
			     blurVariance(view, focus, scene.dioptres),
			     blurVariance(view, focus, cardDioptres) };
	if (inputs == inputs_)
		return image_;

	const bool reframed = inputs.backdrop != inputs_.backdrop || view != inputs_.view;
	if (reframed)
		inputs.backdrop->render(view, reflectance_);

	if (reframed || inputs.illuminant != inputs_.illuminant) {
		response_ = colourResponse(model_.filters, inputs.illuminant);
		mosaicValid_ = {};
	}

	inputs_ = inputs;
	compose();
	return image_;
}

std::array<double, 2> Optics::white() const
{
	const Vector3 colour = multiply(response_.toSensor, { 1, 1, 1 });

	return { colour[0] / colour[1], colour[2] / colour[1] };
}

const Plane &Optics::mosaic(bool softened)
{
	constexpr BlurStep kSoften{ 1, BlurStep::kFullWeight };

	Plane &plane = mosaics_[softened];
	if (std::exchange(mosaicValid_[softened], true))
		return plane;

	const View &view = inputs_.view;
	const Matrix3 &matrix = inputs_.backdrop->sensorColours() ? kIdentity : response_.toSensor;
	const std::span steps(&kSoften, softened ? 1 : 0);
	std::array<RowBlur, 3> colours{ RowBlur(reflectance_[0], steps), RowBlur(reflectance_[1], steps),
					RowBlur(reflectance_[2], steps) };

	plane.resize(view.size());

	for (unsigned int y = 0; y < view.y.pixels; y++) {
		kernels::ThreeRows rows;
		std::array<kernels::Pair, 3> weights;

		for (unsigned int c = 0; c < 3; c++) {
			rows[c] = colours[c].row(y);
			weights[c] = forRow({ matrix[0][c], matrix[1][c], matrix[2][c] }, view.order, y);
		}

		kernels::weightedSum(rows, weights, view.x.pixels, plane.row(y));
	}

	return plane;
}

void Optics::compose()
{
	const View &view = inputs_.view;
	const std::vector<BlurStep> steps = stepsFor(inputs_.backdropBlur);

	/* Part of the first step is a mix of the two mosaics, which has the same variance. */
	const float soft = steps.empty() ? 0 : steps[0].weight / BlurStep::kFullWeight;
	const Plane &sharper = mosaic(soft == 1);
	RowBlur softer(mosaic(soft > 0), std::span(steps).subspan(steps.empty() ? 0 : 1));

	const Shading shading(model_, view, response_.cornerTint);
	std::optional<CardLayer> card;
	if (inputs_.card)
		card.emplace(*inputs_.card, view, response_.toSensor, stepsFor(inputs_.cardBlur));

	image_.resize(view.size());

	for (unsigned int y = 0; y < view.y.pixels; y++) {
		const float *blurred = softer.row(y);
		float *row = image_.row(y);

		kernels::weightedSum({ soft < 1 ? sharper.row(y) : blurred, blurred, blurred },
				     { { { 1 - soft, 1 - soft }, { soft, soft }, { 0, 0 } } }, view.x.pixels, row);
		if (card)
			card->apply(y, view.x.pixels, row);

		shading.apply(y, view.x.pixels, row);
	}
}

} /* namespace acamera::sim */
