# SPDX-License-Identifier: CC0-1.0

folders = {
    'LIBDIR' : prefix / private_libdir,
    'LIBEXECDIR' : prefix / private_libexecdir,
    'DATADIR' : prefix / private_datadir,
}
settings = {'SYSCONFDIR' : prefix / private_sysconfdir, 'VERSION' : meson.project_version()}

folders_from_bindir = {}
foreach name, folder : folders
    relative = run_command('realpath', '-ms', '--relative-to', prefix / get_option('bindir'), folder, check : true)
    folders_from_bindir += {name : relative.stdout().strip()}
endforeach

configure_file(input : '../utils/acamera-run.in', output : 'acamera-run',
               configuration : settings + folders_from_bindir,
               install_dir : get_option('bindir'), install_mode : 'rwxr-xr-x')

# The tools need acamera-run's environment, so on PATH each is a link to it.
foreach name : tool_names
    install_symlink(name, pointing_to : 'acamera-run', install_dir : get_option('bindir'))
endforeach

foreach name : ['acamera-run'] + tool_names
    install_man(configure_file(input : 'man' / name + '.1', output : name + '.1', configuration : settings + folders))
endforeach

# LD_PRELOAD is split at spaces.
if folders['LIBDIR'].contains(' ')
    preload = '"LD_LIBRARY_PATH=@0@" "LD_PRELOAD=libacamera-loader.so"'
else
    preload = '"LD_PRELOAD=@0@/libacamera-loader.so"'
endif

drop_in = configure_file(input : 'wireplumber/acamera.conf.in', output : 'acamera.conf',
                         configuration : settings + folders + {'PRELOAD' : preload.format(folders['LIBDIR'])})
foreach unit : ['wireplumber.service', 'wireplumber@.service']
    install_data(drop_in, install_dir : 'lib/systemd/user' / unit + '.d')
endforeach

install_data('android/camera_hal.yaml', 'android/configuration.yaml', install_dir : private_docdir / 'examples')
