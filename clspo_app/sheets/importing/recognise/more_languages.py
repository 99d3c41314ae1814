"""Portuguese, Italian, Dutch and Turkish headers, in that order. The keys are those of `vocabulary`."""

MORE_HEADERS = {
    "item": """código do produto, código do item, código do material, código produto, produto, artigo, codice articolo,
        cod articolo, codice prodotto, codice materiale, articolo, prodotto, materiale, artikelcode, productcode,
        onderdeel, stok kodu, ürün kodu, malzeme kodu, parça kodu, ürün, malzeme, mamul, parça""",
    "name": """descrição do produto, descrição, nome, descrizione articolo, descrizione, artikelomschrijving,
        omschrijving, naam, stok adı, ürün adı, malzeme adı, açıklama, tanım""",
    "unit": """unidade de medida, unidade, unità di misura, unità, eenheid, maateenheid, ölçü birimi, birim""",
    "resource": """centro de trabalho, posto de trabalho, linha de produção, linha, centro di lavoro, macchina, risorsa,
        werkplek, bewerkingsplaats, productielijn, lijn, iş merkezi, iş istasyonu, makine, makina, üretim hattı, hat""",
    "date": """data de entrega, data da necessidade, data de remessa, data prevista, prazo, data di consegna, data
        richiesta, consegna, leverdatum, afleverdatum, leveringsdatum, verzenddatum, einddatum, teslim tarihi, teslimat
        tarihi, termin tarihi, sevk tarihi, bitiş tarihi, data, tarih, settimana, hafta, mese, maand, ay, dönem""",
    "weak_date": """data de início, data do pedido, data de emissão, data inizio, data ordine, data documento,
        startdatum, orderdatum, besteldatum, başlangıç tarihi, sipariş tarihi""",
    "quantity": """quantidade pedida, quantidade do pedido, quantità ordinata, ordinato, besteld aantal, aantal besteld,
        besteld, orderaantal, sipariş miktarı, pezzi, stuks, adet""",
    "open": """quantidade em aberto, quantidade pendente, saldo a entregar, em aberto, quantità residua, quantità da
        evadere, residuo, openstaand aantal, openstaand, nog te leveren, kalan miktar, açık miktar, kalan""",
    "delivered": """quantidade entregue, quantidade faturada, quantidade atendida, quantidade produzida, entregue,
        quantità consegnata, quantità evasa, quantità prodotta, consegnato, evaso, geleverd aantal, aantal geleverd,
        geleverd, teslim edilen, teslim edilen miktar, sevk edilen, sevk edilen miktar, üretilen miktar""",
    "status": """situação, stato, stato ordine, orderstatus, durum, durumu, sipariş durumu""",
    "demand": """previsão, previsão de vendas, necessidade, previsione, previsioni, domanda, fabbisogno, vraag,
        behoefte, voorspelling, verkoopprognose, talep, tahmin, satış tahmini, ihtiyaç""",
    "orders": """pedidos de venda, encomendas, ordini, ordini clienti, verkooporders, siparişler""",
    "receipts": """recebimentos, ordini fornitori, ordini di acquisto, inkooporders, ontvangsten, satın alma
        siparişleri""",
    "firm": """ordens de produção, ordini di produzione, productieorders, üretim emirleri, iş emirleri""",
    "opening_stock": """estoque, estoque atual, estoque inicial, saldo em estoque, em estoque, giacenza, giacenze,
        esistenza, giacenza iniziale, voorraad, beginvoorraad, huidige voorraad, op voorraad, stok, mevcut stok, eldeki
        stok, eldeki miktar""",
    "safety_stock": """estoque de segurança, estoque mínimo, scorta di sicurezza, scorta minima, veiligheidsvoorraad,
        minimumvoorraad, emniyet stoğu, emniyet stoku, güvenlik stoğu""",
    "unit_cost": """custo unitário, custo padrão, custo, costo standard, kostprijs, birim maliyet, maliyet""",
    "holding_cost": """custo de armazenagem, costo di stoccaggio, costo di mantenimento, voorraadkosten, elde tutma
        maliyeti""",
    "setup_cost": """custo de setup, custo de preparação, costo di attrezzaggio, costo di setup, omstelkosten, hazırlık
        maliyeti""",
    "min_lot": """lotto minimo, minimale seriegrootte, minimale bestelhoeveelheid, minimum parti, minimum sipariş
        miktarı""",
    "lot_multiple": """lotto multiplo, veelvoud, parti katı""",
    "unit_time": """tempo de ciclo, tempo unitário, tempo de produção, tempo de processamento, tempo di lavorazione,
        tempo macchina, tempo, cyclustijd, bewerkingstijd, stuktijd, tijd, çevrim süresi, işlem süresi, birim süre,
        süre""",
    "setup_time": """tempo de setup, tempo de preparação, tempo de troca, tempo di attrezzaggio, attrezzaggio, tempo di
        cambio, omsteltijd, insteltijd, hazırlık süresi, ayar süresi, kurulum süresi""",
    "regular_hours": """capacidade, horas disponíveis, horas normais, capacità, ore disponibili, ore, capaciteit,
        beschikbare uren, uren, kapasite, çalışma saati, saat""",
    "overtime_limit": """straordinario, straordinari, ore di straordinario, overuren, overwerk, fazla mesai""",
    "lead_time": """tempo de reposição, tempo de ressuprimento, tempo di approvvigionamento, levertijd, doorlooptijd,
        tedarik süresi, temin süresi""",
    "shelf_life": """prazo de validade, vida útil, durata di conservazione, houdbaarheid, raf ömrü""",
    "scrap": """refugo, perda, scarto, uitval, fire, fire oranı""",
    "family": """famiglia, familie, productfamilie, aile, ürün ailesi""",
    "expiry": """data de validade, validade, data di scadenza, scadenza, vervaldatum, houdbaarheidsdatum, tht, tht
        datum, son kullanma tarihi, skt""",
    "unusable": """bloccato, geblokkeerd, bloke, bloke stok""",
    "operation": """operação, operazione, fase, bewerking, operasyon""",
    "base_quantity": """basishoeveelheid, taban miktar""",
    "parent": """pai, produto pai, item pai, articolo padre, assieme, hoofdartikel, ouder, eindproduct, ana ürün, ana
        malzeme, üst malzeme""",
    "component": """filho, insumo, figlio, grondstof, bileşen, alt malzeme, hammadde""",
    "per_parent": """quantità per, coefficiente di impiego, aantal per, birim miktar, kullanım miktarı""",
    "level": """livello, seviye""",
    "year": """ano, anno, jaar, yıl""",
    "location": """armazém, depósito, magazzino, ubicazione, lotto, magazijn, locatie, partij, depo, ambar, parti""",
    "code": """codice, kod, kodu""",
    "rate": """velocidade, velocità, snelheid, hız""",
    "list:firm": """ordem de produção, ordine di produzione, productieorder, üretim emri, iş emri""",
    "list:receipts": """fornecedor, fornitore, inkooporder, leverancier, tedarikçi""",
    "list:orders": """encomenda, ordine, ordernummer, verkooporder, klant, sipariş, müşteri""",
}
