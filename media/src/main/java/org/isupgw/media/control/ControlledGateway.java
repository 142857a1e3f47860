package org.isupgw.media.control;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.ControlTap;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.sdp.Codec;

/** An outside gateway as the call logic sees it, whichever protocol its controller speaks. */
public class ControlledGateway implements MediaGateway {
  private final GatewayController<?> controller;

  public ControlledGateway(GatewayController<?> controller) {
    this.controller = controller;
  }

  @Override
  public final void bind() throws IOException {
    controller.wiring().transport().bind();
  }

  @Override
  public void start(Listener listener) throws IOException {
    bind();
    controller.wiring().transport().onLoss(controller::connectionLost);
    controller.wiring().transport().open(controller::receive, () -> controller.start(listener));
  }

  @Override
  public final void useChannels(List<BChannel> channels) {
    controller.use(channels.stream().map(BChannel::endpoint).toList());
  }

  @Override
  public final void addChannel(BChannel channel) {
    controller.add(channel.endpoint());
  }

  @Override
  public final void cedeChannel(BChannel channel) {
    controller.cede(channel.endpoint());
  }

  /**
   * Takes other settings for the same protocol and addresses; on the loop. Their endpoints do not
   * count, and no connection is touched.
   */
  public final void reconfigure(ControlSettings next) {
    controller.reconfigure(next);
  }

  @Override
  public final List<Codec> codecs() {
    return controller.settings().codecs();
  }

  @Override
  public final boolean hasControlProtocol() {
    return true;
  }

  @Override
  public final boolean hasT38() {
    return controller.hasT38();
  }

  @Override
  public final MediaConnection open(
      BChannel channel, MediaSettings wanted, MediaConnection.Listener listener) {
    return controller.open(channel.endpoint(), wanted, listener);
  }

  @Override
  public final MediaConnection adopt(
      BChannel channel,
      SavedConnection saved,
      MediaSettings wanted,
      MediaConnection.Listener listener) {
    return controller.adopt(channel.endpoint(), saved, wanted, listener);
  }

  @Override
  public final void detach() {
    controller.detach();
  }

  @Override
  public final void fence(BooleanSupplier maySend) {
    controller.fence(maySend);
  }

  @Override
  public final boolean hasResources() {
    return controller.settings().hasResources();
  }

  @Override
  public final MediaConnection openResource(
      MediaSettings wanted, MediaConnection.Listener listener) {
    return controller.openResource(wanted, listener);
  }

  @Override
  public final int resourcesInUse() {
    return controller.resources().inUse();
  }

  @Override
  public final void spareResourcesWhile(BooleanSupplier othersHaveSome) {
    controller.resources().spareWhile(othersHaveSome);
  }

  @Override
  public final ContinuityTest loop(BChannel channel) {
    return loop(channel, ControlTap.NONE);
  }

  @Override
  public final ContinuityTest check(BChannel channel, Runnable toneHeard) {
    return check(channel, toneHeard, ControlTap.NONE);
  }

  @Override
  public final ContinuityTest loop(BChannel channel, ControlTap tap) {
    return controller.test(channel.endpoint(), null, tap);
  }

  @Override
  public final ContinuityTest check(BChannel channel, Runnable toneHeard, ControlTap tap) {
    return controller.test(channel.endpoint(), toneHeard, tap);
  }

  @Override
  public final int backlog() {
    return controller.backlog();
  }

  @Override
  public final boolean isCongested() {
    return controller.isCongested();
  }

  @Override
  public final Map<String, Long> counters() {
    return controller.counters();
  }

  @Override
  public final void close() {
    controller.wiring().transport().close(new Closing());
  }

  private final class Closing implements Transport.Closing {
    @Override
    public void begin() {
      controller.stop();
    }

    @Override
    public int left() {
      return controller.transactions().leftAtStop();
    }

    @Override
    public void end() {
      controller.transactions().end();
    }
  }
}
