/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the IPA module gives its worker
 */

#pragma once

#include <libcamera/base/unique_fd.h>

#include <libcamera/ipa/ipa_interface.h>

namespace libcamera::ipa::acamera {

inline constexpr char kWorkerName[] = "acamera_ipa_proxy";
inline constexpr int kWorkerSocket = 3;

/** The worker loads the module, enters the sandbox, and then calls this interface. */
class Server : public IPAInterface
{
public:
	/** Answers messages until the other end closes, and returns the worker's exit status. */
	virtual int serve(UniqueFD socket) = 0;
};

} /* namespace libcamera::ipa::acamera */
