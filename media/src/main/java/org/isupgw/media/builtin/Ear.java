package org.isupgw.media.builtin;

import static org.isupgw.media.builtin.DtmfDetector.NONE;

import java.util.function.Consumer;

/** Tells each key once, when it goes down. Used by the media thread. */
final class Ear {
  private final DtmfDetector detector = new DtmfDetector();
  private final Consumer<Character> pressed;
  private int down = NONE;

  Ear(Consumer<Character> pressed) {
    this.pressed = pressed;
  }

  /** Takes a block of audio, and the telephone-event that stands in its place, or NONE. */
  void hear(byte[] block, int event) {
    int key = event;
    if (event == NONE) {
      key = detector.hear(block);
    } else {
      detector.reset();
    }
    if (key != NONE && key != down) {
      pressed.accept(Keypad.symbol(key));
    }
    down = key;
  }
}
