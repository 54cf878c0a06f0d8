# SPDX-License-Identifier: CC0-1.0
#
# For /vendor/etc/libcamera. It picks acamera's handler, and says where its IPA and tuning are.

version: 1
configuration:
  pipelines_match_list:
    - acamera
  ipa:
    module_paths:
      - /vendor/lib64/acamera/ipa
    proxy_paths:
      - /vendor/bin/acamera
    config_paths:
      - /vendor/etc/acamera/ipa
