package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.media.Keys;
import org.isupgw.lab.media.Recording;
import org.isupgw.lab.media.Tone;

/** Listens for keys on a B-channel that is otherwise silent. */
record KeyListener(Recording channel) {
  private static final int TRIES = 4;

  interface Finger {
    void presses() throws IOException;
  }

  /** Each key must sound once. A stall of the machine can cut one in two, so it may be retried. */
  void hears(String keys, Finger finger) throws Exception {
    List<String> heard = new ArrayList<>();
    while (heard.size() < TRIES && !heard.contains(keys)) {
      channel.clear();
      finger.presses();
      String last = keys.substring(keys.length() - 1);
      channel.await(any -> sofar().endsWith(last), Inbox.PATIENCE);
      channel.await(Tone::isSilence, Inbox.PATIENCE);
      heard.add(sofar());
    }
    assertThat(heard).as("the keys on the B-channel, at each try").contains(keys);
  }

  String sofar() {
    return Keys.heardIn(channel.octets());
  }
}
