package org.isupgw.call.trace;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.Statistics;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * A media gateway as one call uses it. Its control messages go into the call's trace or, if it has
 * none, the commands themselves.
 */
record TracedMedia(
    Tracer tracer, String callId, Consumer<Entry> sink, String name, MediaGateway gateway)
    implements MediaGateway, ControlTap {
  @Override
  public void message(Path path, boolean sent, byte[] octets) {
    sink.accept(new Entry.Control(tracer.nanos(), sent, name, path, octets));
  }

  @Override
  public MediaConnection open(BChannel channel, MediaSettings first, MediaConnection.Listener to) {
    note(true, "open", first);
    return new Commands(gateway.open(channel, first, new Reports(to)));
  }

  @Override
  public MediaConnection adopt(
      BChannel channel, SavedConnection saved, MediaSettings wanted, MediaConnection.Listener to) {
    note(true, "adopt", wanted);
    return new Commands(gateway.adopt(channel, saved, wanted, new Reports(to)));
  }

  @Override
  public boolean hasResources() {
    return gateway.hasResources();
  }

  @Override
  public MediaConnection openResource(MediaSettings first, MediaConnection.Listener to) {
    note(true, "open resource", first);
    return new Commands(gateway.openResource(first, new Reports(to)));
  }

  @Override
  public ContinuityTest loop(BChannel channel) {
    note(true, "continuity loop", null);
    return ending(gateway.loop(channel, this));
  }

  @Override
  public ContinuityTest check(BChannel channel, Runnable toneHeard) {
    note(true, "continuity tone", null);
    Runnable heard =
        () -> {
          note(false, "tone heard", null);
          toneHeard.run();
        };
    return ending(gateway.check(channel, heard, this));
  }

  @Override
  public void start(Listener listener) throws IOException {
    gateway.start(listener);
  }

  @Override
  public List<Codec> codecs() {
    return gateway.codecs();
  }

  @Override
  public boolean hasT38() {
    return gateway.hasT38();
  }

  @Override
  public boolean hasControlProtocol() {
    return gateway.hasControlProtocol();
  }

  @Override
  public Optional<String> rtpAddress() {
    return gateway.rtpAddress();
  }

  @Override
  public int backlog() {
    return gateway.backlog();
  }

  @Override
  public boolean isCongested() {
    return gateway.isCongested();
  }

  @Override
  public Map<String, Long> counters() {
    return gateway.counters();
  }

  @Override
  public void close() {
    gateway.close();
  }

  private ContinuityTest ending(ContinuityTest test) {
    return () -> {
      note(true, "end continuity", null);
      test.close();
    };
  }

  private void note(boolean sent, String verb, @Nullable Object detail) {
    if (!gateway.hasControlProtocol()) {
      sink.accept(new Entry.Command(tracer.nanos(), sent, name, verb, detail));
    }
  }

  private final class Commands implements MediaConnection {
    private final MediaConnection connection;
    private boolean closed;

    Commands(MediaConnection connection) {
      this.connection = connection;
    }

    @Override
    public void modify(MediaSettings settings) {
      note(true, "modify", settings);
      connection.modify(settings);
    }

    @Override
    public boolean press(Key key) {
      note(true, "play key", null);
      return connection.press(key);
    }

    @Override
    public Optional<SavedConnection> saved() {
      return connection.saved();
    }

    @Override
    public void close() {
      noteClose();
      connection.close();
    }

    @Override
    public void close(Consumer<Statistics> report) {
      noteClose();
      connection.close(
          figures -> {
            note(false, "closed", figures);
            report.accept(figures);
          });
    }

    private void noteClose() {
      if (!closed) {
        closed = true;
        note(true, "close", null);
      }
    }
  }

  private final class Reports implements MediaConnection.Listener {
    private final MediaConnection.Listener listener;

    Reports(MediaConnection.Listener listener) {
      this.listener = listener;
    }

    @Override
    public ControlTap tap() {
      return TracedMedia.this;
    }

    @Override
    public void ready(Media local) {
      note(false, "ready", local);
      listener.ready(local);
    }

    @Override
    public void failed(String reason) {
      note(false, "failed", reason);
      tracer.log.warn("Call {}: media gateway {} failed: {}", callId, name, reason);
      listener.failed(reason);
    }

    @Override
    public void announcementEnded() {
      note(false, "announcement ended", null);
      listener.announcementEnded();
    }

    @Override
    public void digit(char digit) {
      // Not which: it may be part of a PIN.
      note(false, "digit", null);
      listener.digit(digit);
    }

    @Override
    public void faxDetected() {
      note(false, "fax detected", null);
      listener.faxDetected();
    }

    @Override
    public void changeRefused(String reason) {
      note(false, "change refused", reason);
      listener.changeRefused(reason);
    }
  }
}
