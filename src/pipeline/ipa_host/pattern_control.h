/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What stands in for the IPA on the test pattern generator
 */

#pragma once

#include "c55/extension.h"
#include "pipeline/ipa_host/ipa_link.h"

namespace libcamera::acamera {

/** A pattern must come out untouched, so only the frame rate is controlled. */
class PatternControl : public IpaLink
{
public:
	int init(const ipc::Init &camera, ipc::Ready *ready) override;
	int configure(const ipc::Configure &setup, Wait wait, ControlInfoMap *controls) override;
	int start(const ControlList &controls) override;

	void prepareFrame(uint32_t id, const ControlList &controls) override;
	void fillMetadata(const ipc::FillMetadata &request) override;

private:
	int64_t durationUs(int32_t vblank) const;
	int32_t vblankFor(int64_t minUs, int64_t maxUs) const;
	void apply(const ControlList &controls);

	c55::Driver driver_;
	ipc::Configure setup_;
	int32_t vblank_ = 0;
};

} /* namespace libcamera::acamera */
