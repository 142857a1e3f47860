package org.isupgw.lab.capture;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.isupgw.sigtran.Msu;

/** Finds the ISUP messages in a capture file. */
public final class IsupCapture {
  /**
   * What a pass over a file came to.
   *
   * @param unreadable frames that may hold more ISUP: cut short, garbled, fragmented, or of a link
   *     type that is not known here
   */
  public record Summary(long frames, long messages, long unreadable) {}

  private IsupCapture() {}

  /** Hands each ISUP message to {@code sink} as it is read, in the order of the file. */
  public static Summary read(Path file, Consumer<CapturedIsup> sink) throws IOException {
    long frames = 0;
    long messages = 0;
    long unreadable = 0;
    try (CaptureReader reader = CaptureReader.open(file)) {
      for (Frame frame = reader.next(); frame != null; frame = reader.next()) {
        Dissection found = Dissection.of(frame);
        frames++;
        unreadable += found.whole() ? 0 : 1;
        for (Msu msu : found.msus()) {
          if (msu.serviceIndicator() == Msu.ISUP) {
            messages++;
            sink.accept(new CapturedIsup(frame.number(), frame.time(), msu));
          }
        }
      }
    }
    return new Summary(frames, messages, unreadable);
  }
}
