package org.isupgw.console.monitor;

import java.util.List;
import java.util.Locale;
import org.isupgw.config.NetworkConfig;
import org.isupgw.console.pair.PairStatus;
import org.jspecify.annotations.Nullable;

/**
 * The whole gateway at one moment, as the API shows it.
 *
 * @param pointCode ours in the default network
 * @param problems why calls cannot be carried; empty if they can
 * @param alarms how many stand
 * @param draining what a reload has removed, and still has calls
 * @param pair null for a single gateway
 */
public record Status(
    String node,
    int pointCode,
    List<NetworkView> networks,
    String version,
    String started,
    boolean healthy,
    List<String> problems,
    int callsInProgress,
    List<LinkView> links,
    List<MediaGatewayView> mediaGateways,
    List<PeerView> peers,
    List<TrunkGroupView> trunkGroups,
    RecordsView records,
    int alarms,
    List<ScpView> scps,
    List<DrainView> draining,
    @Nullable PairStatus pair) {

  /** An SS7 network, with our own point code in it. */
  public record NetworkView(String name, int pointCode, String networkIndicator) {
    static NetworkView of(NetworkConfig network) {
      String indicator = network.networkIndicator().name().toLowerCase(Locale.ROOT);
      return new NetworkView(
          network.name(), network.pointCode().value(), indicator.replace('_', '-'));
    }
  }

  /** A signalling link, which is up if it carries traffic. */
  public record LinkView(
      String name,
      String protocol,
      String state,
      boolean up,
      String detail,
      @Nullable String description) {}

  /**
   * A media gateway. The detail says what is wrong with it or its B-channels, if anything.
   *
   * @param state up, down, or silent while its calls are kept
   */
  public record MediaGatewayView(
      String name,
      String protocol,
      String state,
      boolean up,
      @Nullable String detail,
      @Nullable String description) {}

  /**
   * A SIP peer.
   *
   * @param state up or down by its probes; else unprobed, unresolved or incoming-only. While none
   *     of its addresses is better: suspect, or held for a Retry-After
   * @param up false if calls to it are refused as it is down or unresolved
   */
  public record PeerView(
      String name,
      @Nullable String address,
      String profile,
      String state,
      boolean up,
      int calls,
      @Nullable String description,
      List<AddressView> addresses) {
    long count(String addressState) {
      return addresses.stream().filter(each -> each.state().equals(addressState)).count();
    }
  }

  /**
   * One address of a SIP peer.
   *
   * @param state up, suspect, held or down
   * @param detail why it is not up
   */
  public record AddressView(String address, String state, @Nullable String detail) {}

  /**
   * Something that a reload has removed, and that is closed once nothing uses it.
   *
   * @param users the calls, circuits or dialogues that keep it
   */
  public record DrainView(String kind, String name, int users) {}

  /** A service control point. The detail says why no dialogue with it can begin, if none can. */
  public record ScpView(String name, String network, boolean up, @Nullable String detail) {}

  /** A trunk group, with the number of its circuits in each state. */
  public record TrunkGroupView(
      String name,
      String network,
      int pointCode,
      String profile,
      int idle,
      int busy,
      int blocked,
      int unavailable,
      @Nullable String description) {}

  /** The call records that have yet to reach the database, and what is failing, if anything. */
  public record RecordsView(long backlog, @Nullable String problem) {}
}
