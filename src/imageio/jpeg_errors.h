/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * libjpeg's errors, caught instead of printed
 */

#pragma once

#include <csetjmp>
#include <cstdio>

#include <jpeglib.h>

/* It needs jpeglib.h first. */
#include <jerror.h>

namespace acamera::imageio {

/** The function that calls setjmp(escape) must hold nothing that needs destroying. */
struct JpegErrors : jpeg_error_mgr {
	JpegErrors()
	{
		jpeg_std_error(this);
		error_exit = fail;

		/* libjpeg only warns of lost data, and paints the rest of the picture grey. */
		emit_message = [](j_common_ptr codec, int) {
			switch (codec->err->msg_code) {
			case JWRN_JPEG_EOF:
			case JWRN_HIT_MARKER:
			case JWRN_HUFF_BAD_CODE:
			case JWRN_MUST_RESYNC:
				fail(codec);
			default:
				break;
			}
		};
	}

	[[noreturn]] static void fail(j_common_ptr codec)
	{
		auto *self = static_cast<JpegErrors *>(codec->err);
		self->format_message(codec, self->message);
		std::longjmp(self->escape, 1);
	}

	std::jmp_buf escape{};
	char message[JMSG_LENGTH_MAX]{};
};

} /* namespace acamera::imageio */
