package org.isupgw.gateway.flow;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.sdp.Codec;

/**
 * A second media gateway that is the same device as a {@link FakeMedia}. A real one would sweep
 * each B-channel that it is given, so this one fails if it is given one that has a call.
 */
final class MediaTwin implements MediaGateway {
  /** The endpoints that are its own. */
  final Set<String> endpoints = new HashSet<>();

  boolean isClosed;

  private final FakeMedia device;
  private final Set<MediaConnection> connections = new HashSet<>();
  private final Set<MediaConnection> resources = new HashSet<>();

  MediaTwin(FakeMedia device) {
    this.device = device;
  }

  @Override
  public void useChannels(List<BChannel> channels) {
    channels.forEach(this::addChannel);
    endpoints.retainAll(channels.stream().map(BChannel::endpoint).toList());
  }

  @Override
  public void addChannel(BChannel channel) {
    boolean busy =
        device.open.stream().anyMatch(c -> c.channel.equals(channel) && c.listener != null);
    Check.MEDIA.that(!endpoints.add(channel.endpoint()) || !busy, channel, "is swept under a call");
  }

  @Override
  public void cedeChannel(BChannel channel) {
    endpoints.remove(channel.endpoint());
  }

  @Override
  public MediaConnection open(BChannel channel, MediaSettings first, MediaConnection.Listener to) {
    MediaConnection connection = device.open(own(channel), first, to);
    connections.retainAll(device.open);
    connections.add(connection);
    return connection;
  }

  @Override
  public MediaConnection adopt(
      BChannel channel, SavedConnection saved, MediaSettings wanted, MediaConnection.Listener to) {
    return device.adopt(channel, saved, wanted, to);
  }

  @Override
  public boolean hasResources() {
    return device.hasResources();
  }

  @Override
  public MediaConnection openResource(MediaSettings first, MediaConnection.Listener to) {
    Check.MEDIA.that(!isClosed, "", "a resource is opened on a gateway that is closed");
    MediaConnection resource = device.openResource(first, to);
    resources.add(resource);
    return resource;
  }

  @Override
  public int resourcesInUse() {
    resources.retainAll(device.open);
    return resources.size();
  }

  @Override
  public ContinuityTest loop(BChannel channel) {
    return device.loop(own(channel));
  }

  @Override
  public ContinuityTest check(BChannel channel, Runnable toneHeard) {
    return device.check(own(channel), toneHeard);
  }

  @Override
  public List<Codec> codecs() {
    return device.codecs();
  }

  @Override
  public boolean hasT38() {
    return device.hasT38();
  }

  @Override
  public void start(Listener listener) {}

  @Override
  public Map<String, Long> counters() {
    return Map.of();
  }

  @Override
  public void close() {
    connections.retainAll(device.open);
    Check.MEDIA.that(connections.isEmpty(), "", "a gateway is closed under a call");
    endpoints.clear();
    isClosed = true;
  }

  private BChannel own(BChannel channel) {
    Check.MEDIA.that(endpoints.contains(channel.endpoint()), channel, "is not its gateway's");
    return channel;
  }
}
