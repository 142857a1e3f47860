package org.isupgw.call.isup;

import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.Statistics;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Key;

/**
 * One connection of a media gateway, which is told whenever what is wanted differs from what it
 * has.
 */
final class Reconciler {
  private final transient MediaConnection connection;
  @Saved private MediaSettings told;

  /** The connection has been asked for those settings. */
  Reconciler(MediaConnection connection, MediaSettings first) {
    this.connection = connection;
    told = first;
  }

  Optional<SavedConnection> saved() {
    return connection.saved();
  }

  void want(MediaSettings wanted) {
    if (!wanted.equals(told)) {
      ask(wanted);
    }
  }

  /**
   * The same, where the gateway's description of the connection is needed even if nothing changes.
   */
  void ask(MediaSettings wanted) {
    told = wanted;
    connection.modify(wanted);
  }

  /** The gateway has come to these settings by its own choice of payload types. */
  void has(MediaSettings settings) {
    told = settings;
  }

  /** A tone would damage data or a fax, so there the key is dropped. */
  boolean press(Key key) {
    return told.t38() || MediaPlan.isClearChannel(told.codecs()) || connection.press(key);
  }

  void close(Consumer<Statistics> report) {
    connection.close(report);
  }
}
