// The smallest and the shallowest sorting networks known, up to 32 wires.
//
// The comparator lists are the work of many people, from Green, Shapiro and Van Voorhis onward, as
// collected and extended in Bert Dobbelaere's SorterHunter. The tests prove each one.
// A comparator is two base-32 digits, and a space ends a layer. The index is the number of wires.
#pragma once

#include <array>
#include <string_view>

namespace jitsort {

inline constexpr std::array<std::string_view, 33> kSmallestNetworks{
    "",
    "",
    // 2
    "01",
    // 3
    "02 01 12",
    // 4
    "0213 0123 12",
    // 5
    "0314 0213 0124 1234 23",
    // 6
    "051324 1234 0325 012345 1234",
    // 7
    "062345 021436 012534 1246 2345 123456",
    // 8
    "02134657 04152637 01234567 2435 1436 123456",
    // 9
    "03172548 07243856 02134578 143657 01243568 234567 123456",
    // 10
    "0819273546 02145879 03245769 013689 15234867 12354678 234567 3456",
    // 11
    "0916243758 01354a6978 1325478a 0412375968 012645789a 24365789 12345678 234567",
    // 12
    "0817263b4a59 0125346978ab 02165a9b 031246578b9a 1435687a 1325698a 23456789 4657 345678",
    // 13
    "0c1a29375b68 16234b798a 041236789abc 46598bac 0538476b9a 01256978ab 1324569a 12345768 "
    "23456789 3456",
    // 14
    "0123456789abcd 02134859acbd 041237586a9dbc 0615394a7d8c 2a3b4679 13285b67ac 1426357b8a9c "
    "2436587a9b 3456789a 67",
    // 15
    "123a4e586d7c9b 0e15283769acbd 0716294a5b8dce 0624357b8a9cde 0312475968abcd 01234679acbd "
    "12358abc 3456789a 23456789ab 5678",
    // 16
    "0d1c2f3e48567b9a 051729346d8eafbc 0123456879abcdef 02134a5b6789cedf 123c46578a9bde "
    "1426587a9dbe 24369cbd 356879ac 3456789abc 6789",
    // 17
    "0b1f2a35468c9gde 061d284e5f7b 0837496gabce 0214567d89acbefg 03256b7a9dcfeg "
    "01345a6978bfde 1237486cbdef 1327459bacde 2346578a 346879ac 56789abc 456789abcd",
    // 18
    "0123456789abcdefgh 02134c5d689begfh 0e1g2f3h 061a297g8fbh 1439578eacdg 01253d4e798acfgh "
    "123546bdcefg 485c6a7b9d 142836579facbedg 24586a7b9cdf 35687a9bce 3456789abcde",
    // 19
    "0c1428356h7b9eadfg 0217364b5h8cafdgei 3a4e5f6d79bhgi 071a469fbgchde 0326578bcg "
    "1829346f7dabci 1325697c8abehi 0123486a9cefgh 1258679badegfh 3645798abcdefg 3456789abdce "
    "23456789abcdef",
    // 20
    "0317254869adbfciehgj 0e1b2g3h4c5j6a7f8i9d 04123857bgcefjhi 162c354b7h8fdieg 01267a9cdhij "
    "16597b8caedi 35478a9bcfeg 1324576a9dcefhgi 12346789abcdfghi 23465879acbedfgh "
    "45687a9cbdef 3456789abcdefg",
    // 21
    "0123456789abcdefghij 021346578a9bcedfgihj 08192a3b4c5d6e7f 0415376k8c9daefj 263i7k "
    "2g365i7hbk 02386c7a9gbfdheijk 172349abdgfihj 145a6d78becgfhij 123456acbdeghi "
    "234569abcdefgh 6789fg 46789cdf 34578a9bce 56789abcde",
    // 22
    "0123456789abcdefghijkl 021346578c9degfhikjl 041526378a9cbdeifjgkhl 0e1f2i3j4g5h6k7l9bac "
    "283b69aicfdj 021a3g5i6e7f8c9dbkjl 263a485c9gbidhfj 147d8e9chk 1238467baedifhjk "
    "245a79bgcehj 56789bacdefg 35678a9cbdefgi 3456789abcdefghi",
    // 23
    "0123456789abcdefghijkl 021346578a9bcedfgihjlm 041526378c9daebfhlikjm 08192a3b4c5d6e7f "
    "125i7j9galckfm 5967aiblchdkef 3h6g7e8cfjkl 34586a9cdgefhijl 05182c394a7dbhegik "
    "2635487bacdiehfk 1325697abdcefighjk 234689bcdefghj 3456789acdefhi 456789abgh",
    // 24
    "0k1c2g3n465a7l8e9fbmdihj 031b274h5d6j89aicmefglkn 01243c58697abkdgehfijlmn "
    "25486b7e9gchfjil 183e479kacbdfmgj 0715346b8f9eadchgnimjk 021647598adfeigjhmln "
    "23456879abcdegfhijkl 12364a789bcedjfghklm 235a6789diefghkl 3457acbdgijk 468a9cbedfhj "
    "56789abcdefghi",
    // 25
    "0123456789abcdefghijklmn 021346578a9bcedfgihjlmno 041526378c9daebfilknmo "
    "08192a3b4c5d6e7fgkhmjoln 1i3l5n6jbefo 1g3h697bdjen 012g387kadbmfn 125a7iblfkjm "
    "47569iahbcdlefjkmn 34789abgchdijlkm 13245b6g798acdejfi 2357698bagcefh 3546789bacdefghi "
    "47689abcdfeghjil 456789abcdefghijkl",
    // 26
    "0123456789abcdefghijklmnop 021346578a9begfhikjlmonp 041625378e9gafbhimjoknlp "
    "0i1j2k3l4m5n6o7p9cdg 3b89adcfemgh 08192e6c7faibndjgohp 123i487mhlno 3e4a5i7k8dbmchfl "
    "1456798afhgijklo 253a6e9dbjcgfmkn 285769bcdegjhnik 24356b7a9gcdejfikmln "
    "3458679bacdfeghkijlm 56789abcdefghijk 456789abcdefghijkl",
    // 27
    "0123456789abcefghijklmnopq 021346578a9bcdfhgijlkmnpoq 0n1o2p3q48596a7bdefjgkhlim "
    "04162j3k5d9lbecghniomq 5h6g7m9paocfdkeq 1c4f7najbgdikomp 016c8b9faheoglij 14283bcfekgmlp "
    "253h8dbnlmop 123a567dbfelinkm 456978dhegjnmo 2436578c9abdeifhgjln 356879acbedgfihjklmn "
    "568b9acedfhijl 456789abcdefghiklm 3456789abcdefghijk",
    // 28
    "0123456789abcdefghijklmnopqr 021346578a9bcedfgihjkmlnoqpr 041526378c9deifjkolpmqnr "
    "0k1l2m3n4o5p6q7r9haibfcg 124k567n8c9gaebidhfjlmpq 08192c354a6g7dblekfphniqjrmo "
    "24375h8e9bamdjgikonp 18395b6a7fckgmhliojq 124659agbhcedfimlnpq 486c7baedhflgkjn "
    "24687g9eacbkdifhjlnp 3a5c79bdegfmhoik 36587a9cbedgfihkjmlo 3456789abcdefghijklmno",
    // 29
    "0123456789abcdefgshqipjnlrmo 021346578a9bcedfhmijkrnpoq 041526378c9daebfgkhijmnopqrs "
    "08192a3b4c5d6e7fgikmlporqs 182o4j5k6l7r9ianbqdmepfsgh 06243o5acjdielfpknqr "
    "0g163c485h7oekfqiljnpr 152g3a697i8hbjdefmlnpq 1235486g7b9hacekfijomr 469gadbjceklmqno "
    "24367g89bhfjinop 34597abdcgehfkjlmo 58679cabdefghkijlnop 56789abcdfeghijklm "
    "456789abcdefghijklmn",
    // 30
    "0123456789abcdefghijklmnopqrst 021346578a9bdfegikjlmonpqsrt 041526378e9hagckdjflmqnrospt "
    "08192e3h4a5b6gcqdnfriojpkslt 1d2c3f4i5j6k7l8m9naobpeqgshr 04283d596m7nacbfeigqhjkolrpt "
    "021e35489dbhcifsgklpoqrt 24596e7d8afngmjlkopr 687baecgdhfjimln 46798abdcefhgijlkmnp "
    "183i5k7m9oacbqdfeghjls 123a5c7e9gbidkfmhojqrs 2436587a9cbedgfihkjmlonqpr "
    "3456789abcdefghijklmnopq",
    // 31
    "0123456789abcdefghijklmnopqrst 021346578a9bcedfgihjkmlnoqprsu "
    "041526378c9daebfgkhlimjnosptqu 08192a3b4c5d6e7fgohpiqjrksltmu "
    "0g18243c5a697ebdhoikjslqmpnurt 1235486m7b9pacdehijlkonrqstu 1h2i3j4k5a7n8obrcsdteulq "
    "3h4g5l6i798kaqbndpesfrmo 14385g7h9lambjckeofqnsru 25789ibhcgdmekfjnoqt "
    "246c9gabdheifmjpklrt 568c9abdegfhikjnlmpq 356789acbedgfihkjlmnopqs "
    "3456789abcdefghijklmnopqrs",
    // 32
    "0123456789abcdefghijklmnopqrstuv 021346578a9bcedfgihjkmlnoqprsutv "
    "041526378c9daebfgkhlimjnosptqurv 08192a3b4c5d6e7fgohpiqjrksltmunv "
    "0g18243c5a697ebdfvhoikjslqmpnurt 1235486m7b9pacdehijlkonrqstu 1h2i3j4k5a7n8obrcsdteulq "
    "3h4g5l6i798kaqbndpesfrmo 14385g7h9lambjckeofqnsru 25789ibhcgdmekfjnoqt "
    "246c9gabdheifmjpklrt 568c9abdegfhikjnlmpq 356789acbedgfihkjlmnopqs "
    "3456789abcdefghijklmnopqrs",
};

// Empty where the smallest network is as shallow as any.
inline constexpr std::array<std::string_view, 33> kShallowerNetworks{
    "",
    "",
    "",
    "",
    "",
    "",
    "",
    "",
    "",
    "",
    // 10
    "0125364789 0618243957 0213456879 0127354689 12345678 13245768 234567",
    "",
    // 12
    "0817263b4a59 021435687a9b 01294756ab 1327498a 0123456789ab 1235689a 24365879 123456789a",
    // 13
    "0b17243589ac 02364c578a 081325496b7c 012a38469b 13245a6879bc 123458697a 2347568b9a "
    "456789ab 3456789a",
    // 14
    "0123456789abcd 02134859acbd 0a162b3d587c 1428365b7a9c 01394a5768cd 1524376a8c9b "
    "123546798abc 23456789ab 3456789a",
    // 15
    "061a2e394c5d7b 0725346b8a9cde 1d23465978aebc 0314576d89abce 021538467a9bcd "
    "01253a48679cbd 123456798abc 3546789a 23456789ab",
    // 16
    "05142c3d6789afbe 021a36475e8b9cdf 08132b4d596a7fce 012438567c9abdef 132548697badce "
    "12354b6879acde 23456789abcd 46578a9b 3456789abc",
    // 17
    "123456789abcdefg 132457689bacdfeg 152637489daebfcg 031d2a475b6c89ef 0d1825364e7f9gab "
    "0128345a6d7bce 15384a679cbd 1246587a9bcedf 23456879abcdef 3456789abcdefg",
    // 18
    "061a2f35497g8dbhce 0c143b5h6e789adg 1d274g698baf 01234c5d798aefgh 021b34576gacdefh "
    "184a567d9gbc 132547689badcfeg 123546798abdcefg 2358679cabef 3456789abcde 456789abcd",
    // 19
    "012345678abcdefghi 0213465789bdcefhgi 041526379abfcgdhei 0b182d3h4a569gcf 123d4c5e6g7a8f "
    "012b395c6f7daieh 14385b697cadefgh 2435678b9caedf 23456879abcedgfh 1246587a9bcdeg "
    "3456789abcdefg",
    // 20
    "0c1d2e3f4g5h6i7j8a9b 0213465789abcedfgihj 01234567cdefghij 041c2g3h58697iadbefj "
    "163a457b8c9gdief 04283967agbhcdfj 1436587a9cbedgfi 23456879acbdefgh 2436578a9bcedgfh "
    "12356789abcdeghi 3456789abcdefg",
    // 21
    "071a35486d9jbechfgik 0b1f2c3458697eagdjhk 06132i4f5a8gbhcdek 265c7i8e9bahdjgk "
    "1247596hadbcejfi 0236457a8b9fcgdiehjk 0123596c78bedfgjhi 12396dabcfghij 1425376a89bcdehi "
    "2456789badcfeg 3457689abdcefg 456789abcdefgh",
    // 22
    "0123456789abcdefghijkl 021346578abdegfhikjl 041526378c9deifjgkhl 0e1f2i3j4g5h6k7l9bac "
    "082a4e5c6f7h9gbjdl 19243g5i6a7d8ebfckhj 183b457c9eaidkgh 123548697baecfdhgijk "
    "2436597abecgfihj 3457689bacdfeghi 56789abcdefg 456789abcdefgh",
    // 23
    "0123456789abcdefghijkl 021346578a9bcedfhjiklm 041526378c9daebfglhm 1a293b6jchemgikl "
    "0g123l4h5e6d7m9iakfj 1a293h4c5i6k7f8gbedljm 08142a3956blcgdkefhi 28354c697bagdhflik "
    "12485a6c7d9gbiehfj 24356879acbdegfkhijl 36587a9cbedgfhik 3456789abcdefghijk",
    // 24
    "0123456789abcdefghijklmn 021346578a9bcedfgihjkmln 041526378c9daebfgkhlimjn "
    "0g1i2h3j4k5m6l7n9ade 2a3b5i6e7f8g9hckdl 08192c3k4g5d6h7jaiblemfn 183g4c5a697kbjdiehfm "
    "24357d9cagbeikjl 1248596a7bcgdheifjlm 24385679acbdegfkhijl 35687a9cbedgfhik "
    "3456789abcdefghijk",
    // 25
    "0123456789abcdefghijklmn 021346578a9bcedfgihjkmlo 041526378c9daebfgklmno "
    "081c2a3e495d6b7fhmiljo 1i395h6k7dbecmfoln 1g3c5l6i7bahenjk 01254g687i9laebdcjfnkm "
    "123546798cagbkdmehfijl 142637598abecgdhfjikmn 24385a7c9gbfdjelhikm 3458679cabdgefhjil "
    "56789abcdefghikl 456789abcdefghij",
    // 26
    "0123456789abcdefghijklmnop 021346578a9begfhikjlmonp 041526378e9gadbhcfimjnkolp "
    "0i1j2k3l4m5n6o7p8caebfdh 1i2a3k485m6e7o9cbjdgfnhl 04193d5f6i7j8bakcmehgolp "
    "243b59acdfemgkln 14386a7d9bciegfjhmlo 1236457c8a9ebgdifhjmklno 23465a79bdcefkgijlmn "
    "3456789abcdefghijklm 57689bacdfeghjik 456789abcdefghijkl",
    // 27
    "0j1q2p3o4n5m6l7k9abhcfdegi 0123456789bgcedfhijqklmnop 021346578i9eacdhfgjokmlnpq "
    "04152k3l6j7p8d9habcfeimonq 123j465m7k8a9cbdegfhlnop 0814263a579bcdefghijkmlonp "
    "192d485c6a7keofmhpilnq 346e7b8f9iahcndlgkjq 13245678adbfcgeijoknlmpq "
    "274869abcedfgihljkno 2347568a9cbgdefhijknlmop 456789acbdegfihjklmn "
    "3456789abcdefghijklmno",
    // 28
    "0r1q2p3o4n5m6l7k89abcfdeghij 012345678a9bcedfgihjklmnopqr 021346578j9caebgdhfikmlnoqpr "
    "04152k3l6o7p8d9bahcfejgimqnr 123o465m7k89acbdegfhijlnpq 0814263957abcdefghiojrkmlpnq "
    "1a2d485c697kepfmhqiljn 346e7b8f9haicjdlgkno 132456789dbfcgeijklmnpoq "
    "27486a9bcedfgihljnkp 23475689acbgdefhijknlmop 45678a9cbdegfihjklmn "
    "3456789abcdefghijklmno",
    // 29
    "0123456789abcdefghijklmnopqr 021346578a9bcedfgihjkmlnoqpr 041526378c9daebfgkhlimjnos "
    "08192a3b4c5d6e7fgohpiqjrks 0g18243c5a697ebdhoikjslqmpnr 1235486m7b9pacdehijlkoqs "
    "1h2i3j4k5a7n8obrcsdplq 3h4g5l6i798kaqbnesfrmo 14385g7h9lambjckeofqns 25789ibhcgdmekfjno "
    "246c9gabdheifmjpkl 568c9abdegfhikjnlmpq 356789acbedgfihkjlmnopqs "
    "3456789abcdefghijklmnopqrs",
    "",
    "",
    "",
};

}  // namespace jitsort
