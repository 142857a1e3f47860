package org.isupgw.call.maintenance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.call.maintenance.CicRanges.format;
import static org.isupgw.call.maintenance.CicRanges.parse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.db.Disk;
import org.isupgw.db.shared.SharedEntries;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.loop.CallLoop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredBlocksTest {
  private static final NetworkConfig HOME =
      new NetworkConfig("default", new PointCode(100), NetworkIndicator.NATIONAL);
  private static final Destination EXCHANGE = HOME.destination(new PointCode(200));
  private static final Destination OTHER = HOME.destination(new PointCode(16_383));

  private static final NetworkConfig ABROAD = network("abroad", 4100);

  @TempDir Path folder;

  /** The fixture is never changed: operators have such files. */
  @Test
  void format1AlwaysOpens() throws IOException {
    Files.write(file(), format1());
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));

    assertThat(format(blocks.to(EXCHANGE))).isEqualTo("1-15,17");
    assertThat(format(blocks.to(OTHER))).isEqualTo("0,4095");
  }

  /** A reload that comes during a member's change of role finds no service to tell. */
  @Test
  void aNewServiceTellsTheBlocksOfItsNetworks() throws Exception {
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));
    blocks.set(EXCHANGE, parse("5"), true);
    Config moved =
        ConfigLoader.load(
            """
            node: {pointCode: 101, countryCode: 49}
            signalling: {name: sg1, connect: "127.0.0.1:2905"}
            trunkGroups: {name: east, pointCode: 200, circuits: {cics: 1-15}}
            sip: {peers: {name: core, address: "udp:127.0.0.2:5080"}}
            """,
            folder);
    try (CallLoop loop = new CallLoop()) {
      var unused = new CircuitCommands(moved, blocks, loop, List::of);
    }
    assertThat(blocks.all()).containsOnlyKeys(moved.trunkGroups().get(0).destination());
  }

  @Test
  void changesOutlastTheProcessAndADraftThatACrashLeft() throws IOException {
    Files.writeString(draft(), "half written ".repeat(100));
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));
    blocks.set(EXCHANGE, parse("1-9"), true);
    blocks.set(OTHER, parse("5"), true);
    blocks.set(EXCHANGE, parse("5,20"), false);
    assertThat(format(StoredBlocks.open(folder, List.of(HOME)).to(EXCHANGE))).isEqualTo("1-4,6-9");

    StoredBlocks.open(folder, List.of(HOME)).set(EXCHANGE, parse("1-9"), false);
    assertThat(StoredBlocks.open(folder, List.of(HOME)).to(EXCHANGE)).isEmpty();
    assertThat(format(StoredBlocks.open(folder, List.of(HOME)).to(OTHER))).isEqualTo("5");
  }

  @Test
  void changeThatCannotBeWrittenIsForgotten() throws IOException {
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));
    Files.createDirectory(draft());
    assertThatThrownBy(() -> blocks.set(EXCHANGE, parse("1"), true))
        .hasMessageStartingWith("Cannot write " + file());

    Files.delete(draft());
    blocks.set(EXCHANGE, parse("2"), true);
    assertThat(format(StoredBlocks.open(folder, List.of(HOME)).to(EXCHANGE))).isEqualTo("2");
  }

  @Test
  void everyCutAndEveryChangedOctetIsAClearError() throws IOException {
    byte[] whole = format1();
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= 1;
      refuses(changed, "delete it to start with no circuit blocked");
      refuses(Arrays.copyOf(whole, at), "it is damaged");
    }
  }

  @Test
  void laterFormatIsNotCalledDamage() throws IOException {
    Files.writeString(file(), "isupgw blocked circuits, format 3\n");
    assertThatThrownBy(() -> StoredBlocks.open(folder, List.of(HOME)))
        .hasMessageContaining("it has format 3");
  }

  /** This fixture is never changed either. */
  @Test
  void format2KeepsTheNetworksApart() throws IOException {
    Files.write(file(), fixture("format-2"));
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME, ABROAD));
    assertThat(format(blocks.to(EXCHANGE))).isEqualTo("1-15,17");
    assertThat(format(blocks.to(in(ABROAD)))).isEqualTo("2,20");

    blocks.set(in(ABROAD), parse("1"), false);
    assertThat(file()).hasBinaryContent(fixture("format-2"));
  }

  @Test
  void withOneNetworkAnEarlierReleaseCanReadTheFile() throws IOException {
    Files.write(file(), format1());
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));
    blocks.configure(List.of(network("default", 101)));
    blocks.set(EXCHANGE, parse("1"), true);
    assertThat(Files.readAllLines(file()))
        .startsWith("isupgw blocked circuits, format 1")
        .contains("200 1-15,17");
  }

  @Test
  void aBlockFollowsItsNetworkThroughARenamingAndThenAnotherPointCode() throws IOException {
    StoredBlocks.open(folder, List.of(HOME, ABROAD)).set(in(ABROAD), parse("3"), true);
    StoredBlocks.open(folder, List.of(HOME)).set(EXCHANGE, parse("4"), true);
    StoredBlocks.open(folder, List.of(HOME, network("overseas", 4100)));
    NetworkConfig moved = network("overseas", 4101);
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME, moved));
    assertThat(format(blocks.to(in(moved)))).isEqualTo("3");
    assertThat(format(blocks.to(EXCHANGE))).isEqualTo("4");
  }

  @Test
  void ourIdentityCountsBeforeTheName() throws IOException {
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME));
    blocks.set(EXCHANGE, parse("4"), true);
    NetworkConfig home = new NetworkConfig("home", HOME.pointCode(), HOME.networkIndicator());
    List<NetworkConfig> swapped = List.of(network("default", 4100), home);
    blocks.configure(swapped);
    blocks = StoredBlocks.open(folder, swapped);
    assertThat(format(blocks.to(in(home)))).isEqualTo("4");
    assertThat(blocks.to(in(swapped.get(0)))).isEmpty();
  }

  @Test
  void thePairsEntriesKeepTheirMeaningAndFollowANetwork() throws IOException {
    SharedEntries entries = new SharedEntries(folder, InstantSource.system());
    SharedEntries.Kind kind = entries.kind("block");
    kind.change(Map.of("200/17", "", "200/5/former", "4100 0 former"), Set.of());
    StoredBlocks blocks = StoredBlocks.open(folder, List.of(HOME, ABROAD));
    blocks.share(entries);
    assertThat(format(blocks.to(EXCHANGE))).isEqualTo("17");
    assertThat(format(blocks.to(in(ABROAD)))).isEqualTo("5");

    blocks.set(in(ABROAD), parse("5,17"), false);
    blocks.set(in(ABROAD), parse("6"), true);
    blocks.configure(List.of(HOME, network("overseas", 4100)));
    assertThat(kind.present()).isEqualTo(Map.of("200/17", "", "200/6/overseas", "4100 0 overseas"));
  }

  private static NetworkConfig network(String name, int pointCode) {
    return new NetworkConfig(name, new PointCode(pointCode), NetworkIndicator.INTERNATIONAL);
  }

  private static Destination in(NetworkConfig network) {
    return network.destination(EXCHANGE.pointCode());
  }

  private void refuses(byte[] content, String says) throws IOException {
    Files.write(file(), content);
    assertThatThrownBy(() -> StoredBlocks.open(folder, List.of(HOME)))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll(file().toString(), says);
  }

  private Path file() {
    return folder.resolve("blocked-circuits");
  }

  private Path draft() {
    return Disk.partOf(folder.resolve("blocked-circuits"));
  }

  private static byte[] format1() throws IOException {
    return fixture("format-1");
  }

  private static byte[] fixture(String name) throws IOException {
    try (InputStream in = StoredBlocksTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }
}
