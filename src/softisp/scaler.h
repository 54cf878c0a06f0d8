/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Cropping and polyphase scaling
 */

#pragma once

#include <vector>

#include "softisp/stage.h"

namespace acamera::softisp {

/* Output sample i is a weighted sum of `taps` input samples from first[i] on. */
struct ScalerAxis {
	/* Does nothing when nothing has changed. */
	void update(unsigned int inputLength, unsigned int outputLength);

	unsigned int inputs = 0;
	unsigned int taps = 0;
	std::vector<int> first;
	std::vector<float> weights;
};

struct ScalerSetup {
	void update(const Rectangle &area, Size outputSize);

	bool scales() const { return crop.size() != size; }
	int firstInputRow(int y) const { return crop.y + vertical.first[y]; }
	int lastInputRow(int y) const { return firstInputRow(y) + vertical.taps - 1; }

	Rectangle crop;
	Size size;
	ScalerAxis horizontal;
	ScalerAxis vertical;
};

class Scaler
{
public:
	Scaler(LinePool &pool, RgbStage &input, const ScalerSetup &setup);

	/* Returns `scratch`, or a part of the input's own row when it only has to crop. */
	RgbRow row(int y, const RgbRow &scratch);

private:
	RgbStage &input_;
	const ScalerSetup &setup_;
	std::vector<RgbRow> window_;
	float *tall_ = nullptr;
	float *narrow_ = nullptr;
};

} /* namespace acamera::softisp */
