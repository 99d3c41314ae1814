<?xml version="1.0"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
 <Styles>
  <Style ss:ID="code"><NumberFormat ss:Format="0000"/></Style>
  <Style ss:ID="share"><NumberFormat ss:Format="0%"/></Style>
 </Styles>
 <Worksheet ss:Name="S"><Table>
  <Row>
   <Cell><Data ss:Type="String">Item</Data><Comment><Data>A remark</Data></Comment></Cell>
   <Cell><Data ss:Type="DateTime">2027-01-04T00:00:00.000</Data></Cell>
   <Cell><Data ss:Type="String">Time</Data></Cell>
  </Row>
  <Row>
   <Cell ss:MergeDown="1" ss:StyleID="code"><Data ss:Type="Number">17</Data></Cell>
   <Cell><Data ss:Type="Number">1250.5</Data></Cell>
   <Cell><Data ss:Type="DateTime">1899-12-31T01:45:00.000</Data></Cell>
  </Row>
  <Row>
   <Cell ss:Index="2" ss:Formula="=NA()"><Data ss:Type="Error">#N/A</Data></Cell>
   <Cell ss:StyleID="share"><Data ss:Type="Number">0.85</Data></Cell>
  </Row>
  <Row>
   <Cell><Data ss:Type="String">Gehäuse</Data></Cell>
   <Cell><Data ss:Type="Number">-3</Data></Cell>
   <Cell><Data ss:Type="Number">0.25</Data></Cell>
  </Row>
 </Table></Worksheet>
</Workbook>
