"""Holdings in MARC 21: records of their own, in the ZDB's layout or the standard's, and in titles.

| Module | Reads or writes |
|---|---|
| `reading` | a holdings record, with the help of `places` to `policies` |
| `usual` | the same by a short way, for the ZDB's usual record |
| `places` | 092, 852, 856: who has it, where, and on what terms |
| `extent` | 859 to 869: what is held |
| `statements` | 863 to 868, and the notes of other fields |
| `ends` | the ZDB's 859 and 869 |
| `enumeration` | the standard's 853 to 855 with 863 to 865 |
| `policies` | 008 |
| `in_titles` | the same fields inside a title, and Alma's H52 and its kin |
| `field_924` | the ZDB's summary of a holding inside a title |
| `writing` | a holdings record |
"""
