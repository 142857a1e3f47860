package org.isupgw.media;

import java.util.Objects;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * What the latest settings of a connection want played and heard, for every back end. It keeps from
 * the listener whatever is about earlier ones. Used on the call loop.
 */
public final class Interaction {
  private final Reporter reporter;
  private final boolean resource;
  private @Nullable Signal signal;
  private int play;
  private boolean digits;
  private boolean relaysKeys;

  public Interaction(Reporter reporter, boolean resource) {
    this.reporter = reporter;
    this.resource = resource;
  }

  public void want(MediaSettings settings) {
    digits = settings.digits();
    relaysKeys = settings.relaysKeys();
    if (Objects.equals(settings.signal(), signal)) {
      return;
    }
    // A resource would play to nobody, so its signal waits for the far end.
    Signal next = resource && !reachesFarEnd(settings) ? null : settings.signal();
    if (!Objects.equals(next, signal)) {
      signal = next;
      play++;
    }
  }

  public @Nullable Signal signal() {
    return signal;
  }

  /** The signal, unless it is the loop, which only H.248 has among its signals. */
  public @Nullable Signal sound() {
    return signal == Signal.Check.LOOP ? null : signal;
  }

  /** Counts the changes of signal, and so tells one playing of an announcement from the next. */
  public int play() {
    return play;
  }

  public boolean digits() {
    return digits;
  }

  public boolean relaysKeys() {
    return relaysKeys;
  }

  /** A calling tone would stop a prompt, so fax is not listened for while digits are collected. */
  public boolean collects() {
    return digits && !relaysKeys;
  }

  public void announcementEnded(int ofPlay) {
    reporter.tell(
        listener -> {
          if (ofPlay == play) {
            listener.announcementEnded();
          }
        });
  }

  public void digit(char digit) {
    reporter.tell(
        listener -> {
          if (digits) {
            listener.digit(digit);
          }
        });
  }

  private static boolean reachesFarEnd(MediaSettings settings) {
    Media far = settings.remote();
    return settings.direction().sends()
        && far != null
        && far.port() != 0
        && !far.isNowhere()
        && far.flow().receives();
  }
}
