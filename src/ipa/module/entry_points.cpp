/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What libcamera looks for in an IPA module
 */

#include <libcamera/ipa/ipa_module_info.h>

#include "ipa/ipa_acamera.h"

namespace libcamera {

extern "C" {

const IPAModuleInfo ipaModuleInfo = {
	IPA_MODULE_API_VERSION,
	1,
	"acamera",
	"acamera",
};

IPAInterface *ipaCreate()
{
	return new ipa::acamera::IPAAcamera();
}

} /* extern "C" */

} /* namespace libcamera */
