import com.actelion.research.chem.SSSearcherWithIndex;
import com.actelion.research.chem.SmilesParser;
import com.actelion.research.chem.StereoMolecule;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * OpenChemLib's part in race.py, with whole molecules in memory behind its fragment fingerprints.
 * Takes a file of molecules and one of queries. Prints the seconds for each, and the hits.
 */
class OpenChemLibRace {
    record Indexed(StereoMolecule molecule, long[] fingerprint) {}

    static final SSSearcherWithIndex SEARCHER = new SSSearcherWithIndex();

    static List<Indexed> read(String file, boolean areQueries) throws Exception {
        List<Indexed> all = new ArrayList<>();
        for (String smiles : Files.readAllLines(Path.of(file))) {
            StereoMolecule molecule = new StereoMolecule();
            try {
                SmilesParser parser = new SmilesParser();
                parser.parse(molecule, smiles.getBytes(), false, false);
            } catch (Exception refused) {
                continue; // It shows in the count of hits.
            }
            molecule.setFragment(areQueries);
            all.add(new Indexed(molecule, SEARCHER.createLongIndex(molecule)));
        }
        return all;
    }

    public static void main(String[] files) throws Exception {
        long started = System.nanoTime();
        List<Indexed> records = read(files[0], false);
        long indexed = System.nanoTime();
        long hits = 0;
        for (Indexed query : read(files[1], true)) {
            SEARCHER.setFragment(query.molecule(), query.fingerprint());
            for (Indexed record : records) {
                SEARCHER.setMolecule(record.molecule(), record.fingerprint());
                hits += SEARCHER.isFragmentInMolecule() ? 1 : 0;
            }
        }
        long ended = System.nanoTime();
        System.out.println((indexed - started) / 1e9 + " " + (ended - indexed) / 1e9 + " " + hits);
    }
}
