// The smallest networks known that put the middle item, or the middle two in either order, in
// place.
//
// From Bert Dobbelaere's SorterHunter, in the notation of known_networks.hpp. The tests prove each.
#pragma once

#include <array>
#include <string_view>

namespace jitsort {

inline constexpr std::array<std::string_view, 33> kMedianNetworks{
    "",
    "",
    // 2
    "01",
    // 3
    "01 12 01",
    // 4
    "0123 0213",
    // 5
    "0123 0213 24 12 24",
    // 6
    "0145 051324 021435 1234",
    // 7
    "061234 021435 012546 1324 34 23",
    // 8
    "02134657 04152637 01243567 2345 1436",
    // 9
    "07123548 02153847 03142857 3456 2546 2345 34",
    // 10
    "01354689 03154869 1368 06143958 2637 2367 3456 3546",
    // 11
    "0123456789 02134657 1256 05142736 2534 2849 8a 385a 45 48 58",
    // 12
    "0123456789ab 021346578a9b 041a29567b 26374859 1528396a 3568 3658",
    // 13
    "0123456789ab 081924356a7b 0617348a9b 263a4859 134678 3c56 356c 576a 56 67",
    // 14
    "0123456789abcd 092a3b4d 0c1d4679 041a3c57689d 18245c9b 15348c9a 35498a 4679 5768 5678",
    // 15
    "061a2e394c5d7b 0725346b8a9cde 495d67 47596d 0524367e9bcd 14586c 164789 48567c9a 6879 4678 67",
    // 16
    "0123456789abcdef 06249fbd 496b 193b4c6e 041a26385e7c9dbf 1c3e47568b9a 13456789abce 356879ac "
    "587a 578a",
    // 17
    "0123456789abcdef 021346578a9bcedf 125d6e9a 192a56de 142d58697abe 26478b9d 083b4c7f9g 38697c "
    "378g 798c 6789 78",
    // 18
    "123456789abcdefg 023546798abdcefh 04152e3fcgdh 0d1c264h5gbf 014c5dgh 4d598c 475b6cad 1b6g789a "
    "286a7b9f 293b6e8f 698b 689b",
    // 19
    "123456789abcdefg 023546798abdcefh 04152e3fcgdh 0d1c264h5gbf 014c5dgh 4d598c 475b6cad 1b6g789a "
    "286a7b9f 293b6e8f 698b 689b 89 9i 89",
    // 20
    "0123456789abcdefghij 021346578a9bcedfgihj 15263f4gdhei 1e2d375i6hcg 0g123j5d6ehi 045e6a9dfj "
    "586c7dbe 2c7h89ab 397b8cag 3a4c7f9g 7a9c 79ac",
    // 21
    "0123456789abcdefghij 021346578a9bcedfgihj 15263f4gdhei 1e2d375i6hcg 0g123j5d6ehi 045e6a9dfj "
    "586c7dbe 2c7h89ab 397b8cag 3a4c7f9g 7a9c 79ac 9a ak 9a",
    // 22
    "123456789abcdefghijk 023546798abdcefhgijl 0415267b8c9daefjgkhl 08193b6e7faickdl 2c4a5d8g9jbh "
    "091b2438akcldihj 89cd 6d8f9bac 4a6c9fbh 2b4f6haj 5b6fag 56abfg 6abf",
    // 23
    "123456789abcdefghijk 023546798abdcefhgijl 0415267b8c9daefjgkhl 08192a3b4c5d6e7f 2i4k5l8g9hbj "
    "0b182439akcldihj 89ac 6c9bad 4a9fbh 2b8fajdh 4f5b6dag 6fambg 6afm 5abf ab bf",
    // 24
    "0123456789abcdefghijklmn 021346578a9bcedfgihjkmln 041526378c9daebfgkhlimjn 192a4c7f8gbjdlem "
    "0g3d5b6e7n9hakci 1a2c3549bldmejik 9ade 7e9gacbd 5b7dagci 3c5g7ibk 6c7gbh 67bcgh 7bcg",
    // 25
    "0123456789abcdefghijklmn 021346578a9bcedfgihjkmln 041526378c9daebfgkhlimjn 08192a3b4c5d6e7f "
    "3j5l6m7n8g9haick 1c29354abldmejik 9abd 7dacbe 5bagci 3c9gbkei 5g6c7ebh 7gboch 7bgo 6bcg bc cg",
    // 26
    "0123456789abcdefghijklmnop 021346578a9begfhikjlmonp 041526378e9fagbhimjnkolp 294e5f7h8iakblgn "
    "0a9dcgfp 1c3g9mdo 123b49emglno 3a6bejfm 2e396cafbndjgm 5d6i7j9ebgck 7daebfci 5c7e9abidkfg "
    "7bacdfei bcde bdce",
    // 27
    "0123456789abcdefghijklmnop 021346578a9bcedfgihjkmlnoq 041526378c9daebfgkhlimjnpq "
    "08192a3b4c5d6e7f 5l6k8g9jaidn 5o9pjk 5g9cbkdjip 69bjdqgohilp 4h9dagbqcilo 3d7icheogl 1c2g7mhl "
    "3h7g9cbmdl 7cbg bech bceg cdeh de cd",
    // 28
    "0123456789abcdefghijklmnopqr 021346578a9bcedfgihjkmlnoqpr 041526378g9haibjkolpmqnr "
    "0k1l2m3n4o5p6q7racfh 1a3d6f7j8kcleohq 3g7h9eakbodi 29345g6k7lacbmfhipno 495b6c7edkflgmin "
    "475d9cemfikn 9dbceifg 7dbfcgek 7fbeckdg cdef cedf",
    // 29
    "0123456789abcdefghijklmnopqr 021346578a9bcedfgihjkmlnoqpr 041526378g9haibjkolpmqnr "
    "0k1l2m3n4o5p6q7racfh 1a3d6f7j8kcleohq 3g7h9eakbodi 29345g6k7lacbmfhipno 495b6c7edkflgmin "
    "475d9cemfikn 9dbceifg 7dbfcgek 7fbeckdg cdef cedf de es de",
    // 30
    "0123456789abcdefghijklmnopqrst 021346578a9bcgdhikjlmonpqsrt 041526378iajblmqnrospt "
    "1a2gbhcidrjs 1d2o5r6janbefigs 1m283i4f596a7sbqepjnkolr 0b3e4m5k6c7p9oadfqgjhnit "
    "3f7i8cagbmdjeqhl 357l8m9gbcdkhioq 5a7h9ecmfkjo acdfeghj 7chm 7dcefhgm 9dcfehgk dfeg defg",
    // 31
    "0123456789abcdefghijklmnopqrst 021346578a9bcgdhikjlmonpqsrt 041526378iajblmqnrospt "
    "1a2gbhcidrjs 1d2o5r6janbefigs 1m283i4f596a7sbqepjnkolr 0b3e4m5k6c7p9oadfqgjhnit "
    "3f7i8cagbmdjeqhl 357l8m9gbcdkhioq 5a7h9ecmfkjo acdfeghj 7chm 7dcefhgm 9dcfehgk dfeg defg ef "
    "fu ef",
    // 32
    "0123456789abcdefghijklmnopqrstuv 021346578a9bcedfgihjkmlnoqprsutv "
    "041526378c9daebfgkhlimjnosptqurv 164m5i9rbjckdqpu 1p2d3r4s5a6u9hemitlq "
    "091c2g3h485o6b7qaidlesftjukpmvnr 3e6k7n8o9gadbpfmhsil 697f8abdcegohjiklnmp 3i7h9gacdseofmjl "
    "7kbocgdheifj 7bdfgiko bidkegfh bdik dgfi",
};

}  // namespace jitsort
