package org.isupgw.media.builtin;

import java.util.HashMap;
import java.util.Map;
import org.isupgw.media.G711;
import org.isupgw.media.Signal;
import org.jspecify.annotations.Nullable;

/** The tones and announcements of a gateway, ready in A-law. */
final class Sounds {
  private final Map<Signal, byte[]> octets = new HashMap<>();

  Sounds(BuiltinSettings.Options options) {
    for (Signal.Tone tone : Signal.Tone.values()) {
      octets.put(tone, options.tones().cycle(tone));
    }
    options
        .announcements()
        .forEach((name, samples) -> octets.put(new Signal.Announcement(name), encode(samples)));
  }

  /** Null for an announcement that is not known. */
  @Nullable Playback start(Signal signal, Runnable announcementEnded) {
    byte[] sound =
        octets.get(
            signal instanceof Signal.Announcement any
                ? new Signal.Announcement(any.name())
                : signal);
    if (sound == null) {
      return null;
    }
    return signal instanceof Signal.Tone
        ? Playback.repeating(sound)
        : Playback.once(sound, announcementEnded);
  }

  private static byte[] encode(short[] samples) {
    byte[] encoded = new byte[samples.length];
    for (int i = 0; i < samples.length; i++) {
      encoded[i] = G711.A_LAW.encode(samples[i]);
    }
    return encoded;
  }
}
