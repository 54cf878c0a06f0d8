/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a camera lends to each of its sessions
 */

#pragma once

#include <span>

#include "pipeline/isp/backend.h"

namespace libcamera {

class PipelineHandler;
class Stream;

namespace acamera {

class IpaLink;
class Receiver;
class ScalerCrop;
class Source;

/** \brief The parts of a camera, all of which outlive its sessions */
struct CameraParts {
	CameraId id;
	PipelineHandler &handler;
	Source &source;
	/** Null if the source is wired to the ISP. */
	Receiver *receiver;
	IspBackend &isp;
	IpaLink &ipa;
	ScalerCrop &scalerCrop;
	/** By c55::Pipe. */
	std::span<const Stream> streams;
};

} /* namespace acamera */

} /* namespace libcamera */
