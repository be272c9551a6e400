"""Plays a file in a loop with SDL2_mixer, as a game would: sdl_play.py FILE RATE FRAMES.

Standard output gets that many frames of what the mixer made, as 16-bit mono.
"""
import ctypes
import ctypes.util
import os
import sys
import threading

LIBRARY = ctypes.util.find_library("SDL2_mixer-2.0") or ctypes.util.find_library("SDL2_mixer")
AUDIO_S16, BUFFER_FRAMES, FOR_EVER = 0x8010, 1024, -1


def play(path, rate, frames):
    os.environ.update(SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE=os.devnull, SDL_DISKAUDIODELAY="0")
    mixer, heard, is_full = ctypes.CDLL(LIBRARY), bytearray(), threading.Event()

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)
    def listen(_, stream, size):
        block = ctypes.string_at(stream, size)
        if len(heard) >= 2 * frames:
            is_full.set()
        elif heard or any(block):
            heard.extend(block)

    mixer.Mix_LoadMUS.restype = ctypes.c_void_p
    assert mixer.Mix_OpenAudioDevice(rate, AUDIO_S16, 1, BUFFER_FRAMES, None, 0) == 0
    music = ctypes.c_void_p(mixer.Mix_LoadMUS(path.encode()))
    mixer.Mix_SetPostMix(listen, None)
    assert music and mixer.Mix_PlayMusic(music, FOR_EVER) == 0
    assert is_full.wait(30)
    mixer.Mix_CloseAudio()
    return heard[:2 * frames]


if __name__ == "__main__":
    sys.stdout.buffer.write(play(sys.argv[1], int(sys.argv[2]), int(sys.argv[3])))
