#!/bin/sh
# Usage: seed.sh TARGET FOLDER LIBRARY
# Writes a few sound inputs for a fuzz target to start from.
set -eu
mkdir -p "$2"

snapgene() {
    printf '\t\0\0\0\16SnapGene\0\1\0\1\0\1\0\0\0\0\5\1acgt\n\0\0\0\300%-192s' '<Feature name="a&#233;"
directionality="2"><Segment range="3-1"/><Q name="n"><V text="&lt;html>x"/></Q></Feature><Primer name="p">
<BindingSite location="0-1"/>'
}

case $1 in
pattern | differential)
    tail -q -n +2 tests/data/matches.tsv tests/data/additions.tsv | awk -F '\t' -v to="$2" -v target="$1" '{
        printf "%s%s\n%s", target == "pattern" ? $4 " flank=3\n" : "", $3, $2 > (to "/case" NR) }'
    printf 'order=2:1 nooverlap\nab\nabab' >"$2/order"
    printf 'aho_corasick\nGATTACAGATTACA\nTTGATTACAGATTACAGATTACA' >"$2/named"
    printf 'dna regex all\n(?<=[^AC])(?<u>N{2,6}?)\\k<u>+\\QR\\E|\\GT\\KA\nGGCACACAGTTA' >"$2/regex"
    printf 'matrix p=0.2 gc=40\nA [3 0] C [1 0] G [0 0] T [0 4]\nGGCTATGA' >"$2/matrix"
    ;;
matrices)
    cp sql/data/motifs.jaspar "$2"
    printf 'MEME version 4\nMOTIF a b\nletter-probability matrix: w= 2 nsites= 9\n.5 .5 0 0\n0 0 0 1\n' >"$2/meme"
    printf 'AC  M1\nXX\nP0 A C G T\n01 1 2 3 4 N\n02 9 0 0 1 A\n//\n' >"$2/transfac"
    printf '>AC\tx\t1.5\r\n0.7\t0.1\t0.1\t0.1\r\n0.1\t0.7\t0.1\t0.1\r\n' >"$2/homer"
    printf '9 1 0 0\n0 9 0 5\n1 0 10 0\n0 0 0 5' >"$2/bare"
    ;;
fastx)
    printf '# x\nTitle\n>a b\n 1 ACGT ac\n;c\n>d\nMK*\n' >"$2/fasta"
    printf '@a b\r\nAC\nGT\n+a\n@I\nII\n@c\n\n+\n' >"$2/fastq"
    printf 'LOCUS  a 4 bp circular\nDEFINITION  x\n     y.\nACCESSION A\nVERSION A.1\nORIGIN\n 1 ac gt\n//\n' >"$2/genbank"
    printf 'ID   A; SV 1; linear; 2 BP.\nAC   A;\nDE   \341\345\353\nSQ   2 BP;\n     ac 2\n//\n' >"$2/embl"
    printf '>P1;a\nA title\n MKV LA*\nC;x y\n>DC;b\n\nAC\n*\n' >"$2/pir"
    printf ">a\n5'-AC\nGT-3\n'\n>b\nORIGIN\n 1 ac\n//\n>c\nAC\nError: {\"a\"}\n" >"$2/marks"
    iconv -t UTF-16 "$2/fasta" >"$2/utf16"
    for packer in gzip bgzip zstd xz bzip2; do $packer -c <"$2/fastq" >"$2/$packer"; done
    head -c "$(($(wc -c <"$2/bgzip") - 28))" "$2/bgzip" >"$2/unclosed"
    cp tests/data/files/graph.gfa tests/data/files/prokka.gff tests/data/files/clone1.seq "$2"
    printf '@HD\tVN:1.6\nr\t85\t*\t0\t0\t*\t*\t0\t0\tACG\tIII\tXX:i:1\n' >"$2/sam"
    samtools view --no-PG -u "$2/sam" | gzip -dc >"$2/bam"
    cp /usr/share/doc/python-biopython-doc/Tests/TwoBit/sequence.l*.2bit "$2"
    snapgene >"$2/snapgene"
    { printf 'ABIF\0etdir\0\0\0\1\3\377\0\34\0\0\0\2\0\0\0008\0\0\0"\0\0\0\0' &&
        printf '%s\0\0\0\2\0\2\0\1\0\0\0\4\0\0\0\4ACGT\0\0\0\0' PBAS PCON; } >"$2/abi"
    ;;
annotations)
    cp tests/data/files/cds.gb tests/data/files/prokka.gff tests/data/files/sci.bed "$2"
    printf 'c\t.\tregion\t1\t9\t.\t+\t.\tIs_circular=true;a=%%2C,b\nc . x 1 2 . - 0 "k ""v"";"\n' >"$2/gtf"
    printf 'track x\nc\t10\t30\ta\t5\t-\t10\t30\t0\t2\t3,5,\t0,15,\n' >"$2/blocks"
    printf 'ID   A; SV 1; circular; 2 BP.\nFT   CDS  complement(join(<2..1,A.1:3,\nFT             one-of(1,2)..>2,1^2))
FT             /a="b""\nFT             c"\nFT   X  ?  2  Old\nSQ   2 BP;\n     ac 2\n//\n' >"$2/embl"
    snapgene >"$2/snapgene"
    ;;
sheet)
    cp tests/data/files/primers.csv sql/data/barcodes.fa "$2"
    printf 'sep=;\nA title\n#x\nname;motif\n"a""\n";C-x(2,4)-C\n' >"$2/motifs"
    printf '[Data]\na 5\342\200\262-FAM-ACG TAC/iMe-dC/mU*[BHQ1]\n' >"$2/spaces"
    ;;
reactions)
    printf 'EcoRI, bsai+G^GATCC;(3/4)CGNNTG(-1/2) CASTGNN^\n\n\nAATTCGGATCCGAGACCACTGG' >"$2/digest"
    printf 'ccATTT\nggACCT\ncircular anneal=4 mismatches=1 longest=30\nAGGTCATTTGG' >"$2/pcr"
    printf 'chr7:1,001-1,002\nATTT\nedits=1\nAGGTCATTTGG' >"$2/region"
    ;;
ngrams)
    for text in GATTACA AN; do
        sqlite3 -cmd ".load '$3'" :memory: "SELECT hex(pm_ngrams('$text', 3))" | basenc --base16 -d |
            head -c -8 >"$2/$text"
    done
    ;;
esac
