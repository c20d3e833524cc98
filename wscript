# waf looks for this name. ZIP files and Windows do not keep links, so it forwards instead.
import os


def _module(context):
    path = os.path.join(context.path.abspath(), "wscript-module")
    names = {}
    with open(path, encoding="utf-8") as source:
        exec(compile(source.read(), path, "exec"), names)
    return names


def configure(conf):
    _module(conf)["configure"](conf)


def build(bld):
    _module(bld)["build"](bld)
