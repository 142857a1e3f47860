package org.isupgw.media;

import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;

/**
 * One B-channel, or a resource, joined to one RTP stream. Its methods may be called at any time
 * after opening.
 */
public interface MediaConnection {
  /** Hears nothing more once the connection has failed or been closed. */
  interface Listener {
    /**
     * The latest settings are in force. Called after opening and after each modification, but only
     * once for several that overlap.
     *
     * @param local where, and in which formats, the gateway receives RTP
     */
    void ready(Media local);

    /**
     * The connection is lost, or could not be made or changed. The back end clears what is left.
     */
    void failed(String reason);

    /** Is shown the control messages about the connection, also those after its end. */
    default ControlTap tap() {
      return ControlTap.NONE;
    }

    /** The announcement of the latest settings has been played to its end, or could not be. */
    default void announcementEnded() {}

    /**
     * A key has been pressed, and the latest settings want digits.
     *
     * @param digit one of 0 to 9, *, # and A to D
     */
    default void digit(char digit) {}

    /** A fax machine on the B-channel has answered. Only a gateway that has T.38 tells this. */
    default void faxDetected() {}

    /**
     * The gateway has refused a change to or from T.38, of codec or of far end. The connection
     * stands as it was, and is to be given its former settings again.
     */
    default void changeRefused(String reason) {
      failed(reason);
    }
  }

  /** The most keys that wait to be played. */
  int MAX_KEYS = 64;

  void modify(MediaSettings settings);

  /**
   * Plays a key into the B-channel after those before it, whatever the direction. A gateway that
   * cannot play it keeps the connection all the same.
   *
   * @return false if it cannot be taken now
   */
  boolean press(Key key);

  /** Empty before it is first ready. It changes only when the listener is told something. */
  default Optional<SavedConnection> saved() {
    return Optional.empty();
  }

  /** Removes the connection, even one that is still being made. A second call does nothing. */
  void close();

  /**
   * Closes it, and reports its figures once, also after it has failed: at once if they are at hand,
   * or else when the gateway has replied, which may be never.
   */
  default void close(Consumer<Statistics> report) {
    close();
    report.accept(Statistics.NONE);
  }
}
